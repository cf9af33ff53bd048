package scan_test

import (
	"context"
	"fmt"
	"log"
	"packwright/app/connection"
	"packwright/app/scan"
	"packwright/protocol/sim"
	"packwright/protocol/tabos"
)

// Find a pack without knowing its port, family or IDs.
func Example() {
	ctx := context.Background()
	// port.Host{} gives the computer's own ports in place of these simulated ones.
	query := scan.Query{Config: connection.Config{Ports: sim.NewDemo(tabos.Family())}}

	conn, err := scan.First(ctx, query)
	if err != nil {
		log.Fatal(err) // it says what was tried and heard
	}
	defer conn.Close()
	if err := scan.Sweep(ctx, conn, nil); err != nil {
		log.Print(err)
	}
	fmt.Println(scan.PackOf(conn))
	// Output: demo: TABOS, packs 0, 1
}
