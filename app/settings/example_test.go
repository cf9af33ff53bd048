package settings_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"packwright/app/home"
	"packwright/app/scan"
	"packwright/app/settings"
	"packwright/protocol"
)

// A write is prepared, shown and then applied, which saves a backup first and reads every value back.
func ExamplePrepare() {
	ctx := context.Background()
	folder, err := os.MkdirTemp("", "packwright")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = os.RemoveAll(folder) }()
	conn, err := scan.First(ctx, scan.Query{}.Demo())
	if err != nil {
		log.Fatal(err)
	}
	defer conn.Close()

	values, err := settings.ParseAssignments(conn.Family, []string{"allowed_imbalance_mv=20"})
	if err != nil {
		log.Fatal(err)
	}
	job := settings.Job{Conn: conn, Home: home.Dir(folder)}
	plan, err := settings.Prepare(ctx, job, settings.ForAll([]protocol.ID{1, 2}, values))
	if err != nil {
		log.Fatal(err)
	}
	for _, c := range plan.Changes() {
		fmt.Println(c.Setting.Label, "from", c.Setting.Format(c.Old), "to", c.Setting.Format(c.New))
	}
	entry, err := plan.Apply(ctx, false, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(entry.Summary(conn.Family))

	backups, err := settings.Backups(job.Home, conn.Family, 1)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(backups[0].Note, "holds", backups[0].For(1)["allowed_imbalance_mv"])
	// Output:
	// Allowed imbalance from 15 mV to 20 mV
	// modules 1, 2 verified
	// Backup before a write holds 15
}
