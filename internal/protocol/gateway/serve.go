package gateway

import (
	"context"
	"fmt"
	"net"
	"packwright/protocol"
	"slices"
	"strings"
	"sync"
	"time"
)

const (
	// relayEvery is how long a request may wait while the line is being read.
	relayEvery = time.Millisecond
	// leaveTime lets a client that reconnects at once finish leaving.
	leaveTime = greetingTime / 2
)

// Listen takes a HOST:PORT of this computer for [Serve]. Port 0 is any free one.
func Listen(address string) (net.Listener, error) {
	address = strings.TrimPrefix(address, Scheme)
	// An empty host would open the boards to the whole network.
	host, _, err := net.SplitHostPort(address)
	if err != nil || host == "" {
		return nil, fmt.Errorf("%q needs a host and a TCP port, as in 127.0.0.1:4001", address)
	}
	listener, err := net.Listen("tcp", address)
	if err != nil {
		return nil, fmt.Errorf("%w; give an address of this computer and a free port, or 0 for any", err)
	}
	return listener, nil
}

// Serve is a transparent gateway to a simulated line, until ctx ends. It opens
// the line for each client, and turns others away meanwhile. It closes listener.
func Serve(ctx context.Context, listener net.Listener, open func() (protocol.Port, error)) error {
	var clients sync.WaitGroup
	defer clients.Wait()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	context.AfterFunc(ctx, func() { _ = listener.Close() }) // this ends Accept

	inUse := make(chan struct{}, 1)
	for {
		client, err := listener.Accept()
		if err != nil {
			return unlessEnded(ctx, err)
		}
		select {
		case inUse <- struct{}{}:
			clients.Go(func() {
				serveClient(ctx, client, open)
				<-inUse
			})
		case <-time.After(leaveTime):
			_ = client.Close() // this is the refusal
		}
	}
}

func unlessEnded(ctx context.Context, err error) error {
	select {
	case <-ctx.Done():
		return nil
	default:
		return fmt.Errorf("wait for a client: %w", err)
	}
}

// serveClient returns when either end fails, which the client sees as a dropped connection.
func serveClient(ctx context.Context, client net.Conn, open func() (protocol.Port, error)) {
	var reader sync.WaitGroup
	defer reader.Wait()
	ctx, hangUp := context.WithCancel(ctx)
	defer hangUp()
	context.AfterFunc(ctx, func() { _ = client.Close() }) // this ends a blocked Read or Write

	line, err := open()
	if err != nil {
		return
	}
	defer func() { _ = line.Close() }() // a simulated line has nothing to lose

	requests := make(chan []byte)
	reader.Go(func() {
		defer hangUp()
		readRequests(ctx, client, requests)
	})
	buffer := make([]byte, 4096)
	for ctx.Err() == nil {
		if relay(client, line, requests, buffer) != nil {
			return
		}
	}
}

func readRequests(ctx context.Context, client net.Conn, requests chan<- []byte) {
	buffer := make([]byte, 4096)
	for {
		n, err := client.Read(buffer)
		if err != nil {
			return
		}
		select {
		case requests <- slices.Clone(buffer[:n]):
		case <-ctx.Done():
			return
		}
	}
}

// relay passes on one request, if one is waiting, and then what the line has to say.
func relay(client net.Conn, line protocol.Port, requests <-chan []byte, buffer []byte) error {
	select {
	case request := <-requests:
		if err := line.Write(request); err != nil {
			return err
		}
	default:
	}
	n, err := line.Read(buffer, relayEvery)
	if err != nil || n == 0 {
		return err
	}
	_, err = client.Write(buffer[:n])
	return err
}
