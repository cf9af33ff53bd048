package inspect_test

import (
	"context"
	"fmt"
	"log"
	"packwright/app/inspect"
	"packwright/app/monitor"
	"packwright/app/scan"
	"time"
)

// Inspect the demo's stack, which has one weak cell.
func Example() {
	ctx := context.Background()
	query := scan.Query{}.Demo()
	conn, err := scan.First(ctx, query)
	if err != nil {
		log.Fatal(err)
	}
	defer conn.Close()
	if err := scan.Complete(ctx, conn, nil, nil); err != nil {
		log.Fatal(err)
	}
	polling := monitor.Start(conn, nil)
	defer polling.Stop()

	evidence, err := inspect.Gather(ctx, conn, polling, 500*time.Millisecond, nil)
	if err != nil {
		log.Fatal(err)
	}
	limits, err := inspect.ParseLimits("nmc", "", "")
	if err != nil {
		log.Fatal(err)
	}
	result := inspect.Judge(evidence, limits)
	fmt.Println(result.Verdict)
	for _, finding := range result.Findings {
		if finding.Check == inspect.CellOutlier {
			fmt.Println(finding.Place)
		}
	}
	// Output:
	// fail
	// Module 5, cell 9
}
