# docs/development.md describes each target.

PREFIX   ?= /usr/local
FUZZTIME ?= 3s

# Go's own installer puts it here, and neither it nor sudo adds that to PATH.
export PATH := $(PATH):/usr/local/go/bin

NEED := bash scripts/need.sh
# An empty list of ports keeps a test away from the real ones.
NO_PORTS := PACKWRIGHT_PORTS=
# On macOS, Fyne's widgets do not compile without cgo.
TEST_CGO := $(if $(filter Darwin,$(shell uname)),1,0)
GO_TEST  := $(NO_PORTS) CGO_ENABLED=$(TEST_CGO) go test

.PHONY: build demo test race lint compat cross-vet fuzz e2e wine soak bench screenshots schemas dist install uninstall clean

build:
	@$(NEED) go window
	@echo "The first build compiles the window's toolkit, which takes some minutes."
	go build -buildvcs=false -o packwright$$(go env GOEXE) .

demo: build
	@$(NEED) opengl
	./packwright --demo

test:
	@$(NEED) go
	$(GO_TEST) -tags nogui ./...

race:
	@$(NEED) go cc
	$(NO_PORTS) CGO_ENABLED=1 go test -race -timeout 30m -tags nogui ./...

lint:
	@$(NEED) go window
	go vet -tags e2e,bench ./...
	CGO_ENABLED=0 go vet -tags nogui ./...
	bash scripts/golangci-lint.sh run --allow-parallel-runners --build-tags e2e,bench ./...
	bash scripts/golangci-lint.sh run --allow-parallel-runners --build-tags nogui .

compat:
	@$(NEED) go
	bash scripts/compat.sh

# Fyne cannot be compiled for macOS without Apple's SDK, so the window is left out there.
cross-vet:
	@$(NEED) go mingw
	GOOS=windows GOARCH=amd64 CGO_ENABLED=1 CC=x86_64-w64-mingw32-gcc go vet ./...
	GOOS=darwin GOARCH=arm64 CGO_ENABLED=0 go vet -tags nogui $$(go list -tags nogui ./... | grep -v /ui/desktop)

fuzz:
	@$(NEED) go
	$(NO_PORTS) bash scripts/fuzz.sh $(FUZZTIME)

# The window is built first so that the tests' time limit is not spent on compiling it.
e2e: build
	@$(NEED) opengl xvfb pictures peers
	$(NO_PORTS) go test -count=1 -v -tags e2e ./e2e

wine:
	@$(NEED) go mingw wine nsis zip
	$(NO_PORTS) bash scripts/wine/run.sh

soak:
	@$(NEED) go
	PACKWRIGHT_SOAK=1000000 $(GO_TEST) -count=1 -timeout 0 -run Soak -v ./protocol/conformance

bench:
	@$(NEED) go window opengl xvfb pictures libmodbus
	$(NO_PORTS) bash scripts/bench.sh

screenshots: build
	@$(NEED) opengl xvfb pictures
	$(NO_PORTS) bash scripts/screenshots.sh

schemas:
	@$(NEED) go
	CGO_ENABLED=0 go build -tags nogui -o build/packwright-cli .
	mkdir -p docs/schema
	for family in tinyafe pace pace-ascii equalizer; do \
		$(NO_PORTS) build/packwright-cli settings schema --family $$family >build/schema.json && \
		mv build/schema.json docs/schema/$$family.schema.json || exit; \
	done

dist:
	bash scripts/dist.sh

install: build
	bash scripts/install.sh install "$(PREFIX)" "$(DESTDIR)" packwright

uninstall:
	bash scripts/install.sh uninstall "$(PREFIX)" "$(DESTDIR)"

clean:
	rm -rf packwright packwright.exe build dist
