package paceascii

import (
	"errors"
	"fmt"
	"packwright/protocol"
	"packwright/protocol/sim"
	"slices"
	"strings"
	"testing"
	"time"
)

// readsEach checks that exactly these packs are found, each with its own data.
func (b bench) readsEach(ids ...protocol.ID) {
	b.Helper()
	if found := b.found(); !slices.Equal(found, ids) {
		b.Fatalf("found %v, want %v", found, ids)
	}
	for range 2 {
		for i, id := range ids {
			if got, want := b.read(id).Values["cycles"], b.boards.packs[i].cycles; float64(got) != want {
				b.Errorf("pack %d has %d cycles, want %v", id, got, want)
			}
		}
	}
}

func TestBanksOfAnySizeAndTail(t *testing.T) {
	for _, size := range []int{1, 2, 8, 10, 16} {
		for _, tail := range []int{0, 1, 10, 14, 26, 64} {
			packs := newSimLine(rs232, upTo(size)...)
			for _, p := range packs.packs {
				p.tail = tail
			}
			run(t, fmt.Sprintf("%d packs, tail %d", size, tail), packs, nil, func(b bench) {
				b.readsEach(upTo(size)...)
				alone := 0
				for _, request := range b.sent(cmdAnalog, cmdStatus) {
					if !isForAll(request) {
						alone++
					}
				}
				if alone > 1 { // once, to check the last pack's number
					b.Fatalf("%d requests were for one pack", alone)
				}
			})
		}
	}
}

func TestABankWithADeadPackKeepsItsNumbers(t *testing.T) {
	for _, ids := range [][]protocol.ID{{1, 3}, {1, 3, 5}, {1, 2, 3, 5, 6, 7}, {1, 2, 6}} {
		packs := newSimLine(rs232, ids...)
		packs.keepsNumbers = true
		run(t, fmt.Sprintf("packs %d", ids), packs, nil, func(b bench) {
			b.readsEach(ids...)
			want := fmt.Sprintf("up to number %d, but it relays only %d", ids[len(ids)-1], len(ids))
			notes := b.read(cabled).Notes
			if len(notes) != 1 || !notes[0].LacksBoards || !strings.Contains(notes[0].Text, want) {
				b.Errorf("notes = %v", notes)
			}
		})
	}
}

func TestAPackThatTakesTheCableIsNotAlsoReadAtItsOldNumber(t *testing.T) {
	packs := newSimLine(rs232, 1, 2, 3, 4)
	packs.keepsNumbers = true
	run(t, "", packs, nil, func(b bench) {
		b.readsEach(1, 2, 3, 4)
		_, err := b.Identify(b.Context(), cabled)
		b.must(err)
		b.line.Touch(func() { packs.packs = packs.packs[3:] })
		time.Sleep(2 * freshFor)
		for range 3 {
			if r, err := b.Read(b.Context(), 4); !errors.Is(err, protocol.ErrVacant) {
				b.Fatalf("pack 4 = %v, %v", r.Values, err)
			}
			_, err := b.Identify(b.Context(), cabled)
			b.must(err)
			b.read(cabled)
		}
	})
}

func TestTheTailMayChangeBetweenReplies(t *testing.T) {
	run(t, "", newSimLine(rs232, 1, 2, 3), nil, func(b bench) {
		b.readsEach(1, 2, 3)
		b.line.Touch(func() {
			for _, p := range b.boards.packs {
				p.tail = 14
			}
		})
		b.readsEach(1, 2, 3)
	})
}

func TestAnUncertainReplyFallsBackToPackByPack(t *testing.T) {
	firstOnly := func(count byte) quirk {
		return func(request, reply frame) *frame {
			if isForAll(request) {
				length := (len(reply.info) - liveHead) / int(reply.info[1])
				reply.info = append([]byte{0, count}, reply.info[liveHead:][:length]...)
			}
			return &reply
		}
	}
	count255 := func(request, reply frame) *frame {
		if isForAll(request) {
			reply.info[1] = 255
		}
		return &reply
	}
	for name, q := range map[string]quirk{
		"only the first pack":             firstOnly(1),
		"only the first, under the count": firstOnly(3),
		"only the first, counted as 255":  firstOnly(255),
		"a count of 255":                  count255,
		"255 from every count": func(request, reply frame) *frame {
			if request.code == cmdNumber {
				reply.info = []byte{255}
			}
			return count255(request, reply)
		},
		"no count, and only the first": func(request, reply frame) *frame {
			if request.code == cmdNumber {
				reply.code, reply.info = unknownCommand, nil
			}
			return firstOnly(1)(request, reply)
		},
		"refused": func(request, reply frame) *frame {
			if isForAll(request) {
				reply.code, reply.info = refused, nil
			}
			return &reply
		},
		"alarms of the first only": func(request, reply frame) *frame {
			if request.code == cmdStatus {
				return firstOnly(1)(request, reply)
			}
			return &reply
		},
	} {
		run(t, name, newSimLine(rs232, 1, 2, 3), q, func(b bench) { b.readsEach(1, 2, 3) })
	}
	mixed := newSimLine(rs232, 1, 2, 3)
	mixed.packs[1].offsets = mixed.packs[1].offsets[:15]
	run(t, "other cell counts", mixed, nil, func(b bench) { b.readsEach(1, 2, 3) })
	mixed = newSimLine(rs232, 1, 2, 3)
	mixed.packs[2].tail = 10
	run(t, "other tails", mixed, nil, func(b bench) { b.readsEach(1, 2, 3) })
}

func TestTwoPossibleTailsAreNoAnswer(t *testing.T) {
	// The second record is either three sensors and no tail, or comes after a tail and has one.
	l := statusLayout()
	first := append([]byte{1, 0, 1, 0}, make([]byte, l.fixed)...)
	body := slices.Concat(first, []byte{1, 1, 3, 1, 0, 0}, make([]byte, l.fixed))
	if l.walk(body, 2, 0) == nil || l.walk(body, 2, 1) == nil {
		t.Fatal("the sample does not fit two tails")
	}
	if records := l.split(append([]byte{0, 2}, body...)); records != nil {
		t.Errorf("it is divided as %v", records)
	}
}

func TestASlavesSocketGivesOnePack(t *testing.T) {
	for name, count := range map[string]byte{"counting itself": 1, "counting the bank": 4, "saying its address": 3} {
		for _, echo := range []bool{false, true} {
			slave := newSimLine(rs232, 3)
			slave.repeatsAddress = echo
			relaysNothing := func(request, reply frame) *frame {
				switch {
				case request.code == cmdNumber:
					reply.info = []byte{count}
				case request.code == cmdAnalog && !isForAll(request):
					return nil
				}
				return &reply
			}
			run(t, name, slave, relaysNothing, func(b bench) { b.readsEach(1) })
		}
	}
}

func TestAMissingPackDoesNotRenumberTheRest(t *testing.T) {
	all := newSimLine(rs232, 1, 2, 3, 4)
	rest := &simLine{socket: rs232, packs: []*simPack{all.packs[0], all.packs[2], all.packs[3]}}
	run(t, "", all, nil, func(b bench) {
		b.readsEach(1, 2, 3, 4)
		b.line.Touch(func() {
			b.boards.quirk = func(request, reply frame) *frame {
				if isForAll(request) || request.code == cmdNumber {
					_, reply.info = rest.answer(rest.packs[0], request, time.Now())
				} else if slices.Equal(request.info, []byte{2}) {
					return nil
				}
				return &reply
			}
		})
		notes := b.read(1).Notes
		if len(notes) != 1 || !strings.Contains(notes[0].Text, "number 4, but it relays only 3") {
			b.Errorf("the master's notes are %v", notes)
		}
		if r, err := b.Read(b.Context(), 2); !errors.Is(err, protocol.ErrTimeout) {
			b.Errorf("the missing pack reads %v, %v", r.Values, err)
		}
		if got := b.read(4).Values["cycles"]; float64(got) != all.packs[3].cycles {
			b.Errorf("pack 4 has %d cycles", got)
		}
	})
}

func TestEightPacksTakeUnderFourSecondsAndKeepTheirTime(t *testing.T) {
	packs := newSimLine(rs232, upTo(8)...)
	for _, p := range packs.packs {
		p.tail = 14
	}
	run(t, "", packs, nil, func(b bench) {
		b.line.SetFaults(sim.Faults{Latency: 500 * time.Millisecond})
		b.readsEach(upTo(8)...)
		start := time.Now()
		first := b.read(1)
		time.Sleep(100 * time.Millisecond)
		for _, id := range upTo(8)[1:] {
			if r := b.read(id); !r.Time.Equal(first.Time) {
				b.Errorf("pack %d is dated %s after the reply that it came in", id, r.Time.Sub(first.Time))
			}
		}
		if took := time.Since(start); took > 4*time.Second {
			b.Errorf("a round takes %s", took)
		}
		if again := b.read(8); !again.Time.After(first.Time) {
			b.Error("one measurement was given twice")
		}
	})
}

func TestPollsGoOnDuringAJobAndDoNotCrowdItOut(t *testing.T) {
	run(t, "", newSimLine(rs232, upTo(8)...), nil, func(b bench) {
		b.readsEach(upTo(8)...)
		var longest time.Duration
		stop, stopped := make(chan struct{}), make(chan struct{})
		go func() {
			defer close(stopped)
			for last := time.Now(); ; last = time.Now() {
				_, _ = b.Read(protocol.WithPriority(b.Context(), protocol.Poll), 1)
				longest = max(longest, time.Since(last))
				select {
				case <-stop:
					return
				default:
				}
			}
		}()
		start := time.Now()
		_, err := b.ReadSettings(b.Context(), 1)
		took := time.Since(start)
		close(stop)
		<-stopped
		if err != nil || took > 15*time.Second || longest > 4*time.Second {
			b.Errorf("the settings took %s (%v), and the longest round %s", took, err, longest)
		}
	})
}

func TestASearchDoesNotWaitForAPollAtEachAddress(t *testing.T) {
	for _, size := range []int{1, 8} {
		run(t, fmt.Sprint(size), newSimLine(rs232, upTo(size)...), nil, func(b bench) {
			b.read(1)
			polled := make(chan error)
			go func() {
				_, err := b.Read(protocol.WithPriority(b.Context(), protocol.Poll), 1)
				polled <- err
			}()
			time.Sleep(time.Millisecond)
			start, found := time.Now(), 1
			for id := protocol.ID(2); id <= lastID; id++ {
				if b.Probe(protocol.WithPriority(b.Context(), protocol.Search), id) == nil {
					_, err := b.Identify(b.Context(), id)
					b.must(err)
					found++
				}
			}
			if took := time.Since(start); found != size || took > gap {
				b.Errorf("found %d packs in %s", found, took)
			}
			b.must(<-polled)
		})
	}
}

func TestAPackThatJoinsIsFound(t *testing.T) {
	for _, size := range []int{1, 3} {
		packs := newSimLine(rs232, upTo(size)...)
		run(t, fmt.Sprint(size), packs, nil, func(b bench) {
			b.readsEach(upTo(size)...)
			b.line.Touch(func() { packs.packs = append(packs.packs, newSimPack(protocol.ID(size+1))) })
			b.read(1)
			b.readsEach(upTo(size + 1)...)
		})
	}
}

func TestMovingTheCableIsNoticed(t *testing.T) {
	bank := newSimLine(rs232, 1, 2, 3)
	run(t, "", bank, nil, func(b bench) {
		_, err := b.Identify(b.Context(), 1)
		b.must(err)
		b.readsEach(1, 2, 3)
		b.line.Touch(func() { bank.packs = bank.packs[2:] })
		for range 2 {
			if r, err := b.Read(b.Context(), 1); !errors.Is(err, protocol.ErrOtherBoard) {
				b.Fatalf("pack 3's data is given as the old pack 1's: %v, %v", r.Values, err)
			}
		}
		identity, err := b.Identify(b.Context(), 1)
		if err != nil || !strings.Contains(identity.Serial, "2003") {
			b.Errorf("pack 1 is %v, %v", identity, err)
		}
		b.readsEach(1)
	})
}

func TestRS485PacksKeepTheirAddresses(t *testing.T) {
	for _, ids := range [][]protocol.ID{{1}, {0}, {2}, {1, 2}, {2, 3}, {0, 1, 5, 15}} {
		run(t, fmt.Sprintf("%d", ids), newSimLine(rs485, ids...), nil, func(b bench) { b.readsEach(ids...) })
	}
}
