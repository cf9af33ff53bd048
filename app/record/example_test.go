package record_test

import (
	"context"
	"fmt"
	"log"
	"packwright/app/record"
)

func ExampleLoad() {
	recording, err := record.Load(context.Background(), "testdata/format1.csv", nil)
	if err != nil {
		log.Fatal(err)
	}
	for _, note := range recording.Notes {
		fmt.Println(note)
	}
	from, to, _ := recording.History.Span()
	fmt.Println(recording.Rows, "rows over", to.Sub(from))
	cell4 := recording.History.Held(1)[3]
	fmt.Println("Cell 4 of module 1 was between", cell4.Lowest, "and", cell4.Highest)
	// Output:
	// 3 rows over 2s
	// Cell 4 of module 1 was between 3.706 V and 4.210 V
}
