package connection_test

import (
	"context"
	"fmt"
	"log"
	"packwright/app/connection"
	"packwright/protocol/sim"
	"packwright/protocol/tinyafe"
)

// Open a line whose port and family are known, and read one board.
func Example() {
	ctx, family := context.Background(), tinyafe.Family()
	// With port.Host{} for Ports, the name would be "COM3" or "/dev/ttyUSB0".
	conn, err := connection.Open(ctx, connection.Config{Ports: sim.NewDemo(family)}, sim.DemoPort, family)
	if err != nil {
		log.Fatal(err)
	}
	defer conn.Close()

	module, err := conn.Hold(ctx, 1)
	if err != nil {
		log.Print(err)
		return
	}
	reading, err := module.Read(ctx)
	if err != nil {
		log.Print(err)
		return
	}
	fmt.Printf("%s has %d cells\n", family.Board(reading.ID), len(reading.Cells))
	// Output: module 1 has 16 cells
}
