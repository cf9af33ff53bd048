package maintenance

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"packwright/app/connection"
	"packwright/app/home"
	"packwright/app/settings"
	"packwright/app/textfile"
	"packwright/internal/app/filelock"
	"packwright/internal/app/userpath"
	"packwright/internal/system/launch"
	"packwright/protocol"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

const updateFormat = 1

// NoFlashing says why Packwright leaves the flashing to the maker's program.
func NoFlashing(family *protocol.Family) string {
	return fmt.Sprintf("Packwright does not flash firmware: the maker does not publish the bootloader protocol. "+
		"It backs up, hands the port to %s, and checks the result.", family.Updater)
}

// Update is a firmware update that has been prepared. It stays on the disk
// until it is finished, so that it can be resumed after Packwright was closed.
type Update struct {
	Format    int            `json:"format"`
	Family    string         `json:"family"`
	Port      string         `json:"port"`
	StartedAt time.Time      `json:"started_at"`
	Backup    string         `json:"backup"`
	Boards    []UpdatedBoard `json:"boards"`
}

// UpdatedBoard is a board as it was before the update.
type UpdatedBoard struct {
	ID     protocol.ID             `json:"id"`
	Serial string                  `json:"serial_number"`
	Info   map[protocol.Key]string `json:"info"`
}

// BeginUpdate checks the IDs, backs the boards up and notes their versions.
// The caller then closes the connection, so that the updater can have the port.
func BeginUpdate(ctx context.Context, job settings.Job, ids []protocol.ID) (Update, error) {
	conn := job.Conn
	if conn.Family.Updater == "" {
		return Update{}, fmt.Errorf("firmware updates of %s boards are not supported", conn.Family.Title)
	}
	if err := errors.Join(job.CheckPack(), checkNoUpdate(job.Home)); err != nil {
		return Update{}, err
	}
	if job.Network {
		known := conn.IDs()
		survey, err := CheckNetwork(ctx, conn, job.Progress)
		if err != nil {
			return Update{}, err
		}
		if problems := survey.Problems(conn.Family, known); len(problems) > 0 {
			return Update{}, fmt.Errorf("a network update needs IDs without gaps or doubles. %s",
				strings.Join(problems, " "))
		}
		ids = survey.IDs()
	}
	name, boards, err := backUp(ctx, job, ids, "a firmware update")
	if err != nil {
		return Update{}, err
	}
	u := Update{
		Format: updateFormat, Family: conn.Family.Name, Port: conn.Port(),
		StartedAt: time.Now().Truncate(time.Second), Backup: name,
	}
	for _, board := range boards {
		u.Boards = append(u.Boards, UpdatedBoard{board.ID, board.Identity.Serial, board.Identity.Info})
	}
	return u, filelock.With(job.Home.FirmwareUpdate(), func() error {
		if err := checkNoUpdate(job.Home); err != nil { // another program may have begun one meanwhile
			return err
		}
		return u.save(job.Home)
	})
}

// checkNoUpdate refuses a second update, whose backup would be of settings that the first may have reset.
func checkNoUpdate(dir home.Dir) error {
	if _, pending, err := PendingUpdate(dir); pending || err != nil {
		return errors.Join(err, errors.New("a firmware update is already under way; finish or abandon it first"))
	}
	return nil
}

func (u Update) save(dir home.Dir) error {
	data, err := json.MarshalIndent(u, "", "  ")
	if err != nil {
		return fmt.Errorf("note the update: %w", err)
	}
	return textfile.Save(dir.FirmwareUpdate(), data)
}

// Only cuts the update down to the named boards. For nil it stays whole.
func (u Update) Only(named []protocol.ID) (Update, error) {
	if named == nil {
		return u, nil
	}
	for _, id := range named {
		if !slices.Contains(u.IDs(), id) {
			return Update{}, fmt.Errorf("the update was begun for ID %s, not for ID %d",
				connection.FormatIDs(u.IDs()), id)
		}
	}
	u.Boards = slices.DeleteFunc(slices.Clone(u.Boards), func(b UpdatedBoard) bool {
		return !slices.Contains(named, b.ID)
	})
	return u, nil
}

// EndUpdateOf takes boards out of the pending update, and ends it once none is left.
func EndUpdateOf(dir home.Dir, ids []protocol.ID) error {
	return filelock.With(dir.FirmwareUpdate(), func() error {
		u, pending, err := PendingUpdate(dir)
		if !pending {
			return err
		}
		u.Boards = slices.DeleteFunc(u.Boards, func(b UpdatedBoard) bool { return slices.Contains(ids, b.ID) })
		if len(u.Boards) == 0 {
			return EndUpdate(dir)
		}
		return u.save(dir)
	})
}

// PendingUpdate returns the update that was begun and not finished, if there is one.
func PendingUpdate(dir home.Dir) (u Update, pending bool, err error) {
	data, err := os.ReadFile(dir.FirmwareUpdate())
	if errors.Is(err, fs.ErrNotExist) {
		return Update{}, false, nil
	}
	if err == nil {
		err = json.Unmarshal(data, &u)
	}
	if u.Format > updateFormat {
		err = errors.New("it was written by a newer Packwright")
	} else if err == nil && (len(u.Boards) == 0 || u.Backup == "") {
		err = errors.New("it names no boards or no backup")
	}
	if err != nil {
		return Update{}, false, fmt.Errorf("cannot read %s: %w; delete it to abandon that update",
			dir.FirmwareUpdate(), textfile.Cause(err))
	}
	return u, true, nil
}

// EndUpdate forgets the pending update. Its backup stays.
func EndUpdate(dir home.Dir) error {
	if err := os.Remove(dir.FirmwareUpdate()); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("end the firmware update: %w", err)
	}
	return nil
}

// RunUpdater starts a program, with no shell and no arguments, and waits for it.
// When ctx ends it stops waiting but leaves the program running: killing an
// updater could ruin a board.
func RunUpdater(ctx context.Context, program string) error {
	path, err := filepath.Abs(userpath.Expand(program))
	if err != nil {
		return fmt.Errorf("cannot start %s: %w", program, err)
	}
	// Windows runs these through its shell, however they are started.
	if extension := strings.ToLower(filepath.Ext(path)); extension == ".bat" || extension == ".cmd" {
		return fmt.Errorf("%s is a batch file, which needs a shell; pick the updater's own program", program)
	}
	err = launch.Run(ctx, path)
	if _, neverRan := errors.AsType[*launch.StartError](err); neverRan {
		return fmt.Errorf("cannot start %s: %w; pick the updater's program, or run it yourself", program, err)
	}
	if err != nil && !errors.Is(err, ctx.Err()) {
		return fmt.Errorf("%s ended with a failure: %w", filepath.Base(program), err)
	}
	return err
}

// Comparison is one board before and after an update.
type Comparison struct {
	UpdatedBoard
	After map[protocol.Key]string
	// Err says why there is no After.
	Err error
}

// Review reads the boards after an update. The plan puts back the settings
// that the update reset, on those boards that are the same as before.
func (u Update) Review(ctx context.Context, job settings.Job) ([]Comparison, *settings.Plan, error) {
	conn := job.Conn
	if conn.Family.Name != u.Family {
		return nil, nil, fmt.Errorf("the update was begun on %s boards; connect that pack", u.Family)
	}
	var rows []Comparison
	var same []protocol.ID
	for _, board := range u.Boards {
		row := Comparison{UpdatedBoard: board}
		switch handle, err := conn.Hold(ctx, board.ID); {
		case err != nil:
			row.Err = err
		case handle.Identity.Serial != board.Serial:
			row.Err = conn.BoardError(board.ID, connection.ErrOtherBoard)
		default:
			row.After, same = handle.Identity.Info, append(same, board.ID)
		}
		rows = append(rows, row)
	}
	if same == nil {
		return rows, nil, fmt.Errorf("none of the updated boards answers: %w", rows[0].Err)
	}
	backup, err := settings.Load(filepath.Join(job.Home.Backups(), u.Backup))
	if err != nil {
		return rows, nil, err
	}
	job.Network = false
	backup.Note = "" // as a backup, it would take the settings that the update reset for signs of another board
	plan, err := settings.PrepareFile(ctx, job, backup, same)
	if err == nil {
		plan.AcceptFlattening() // the differences are the update's doing, not worth keeping
	}
	return rows, plan, err
}

// IDs lists the boards of the update.
func (u Update) IDs() []protocol.ID {
	ids := make([]protocol.ID, len(u.Boards))
	for i, board := range u.Boards {
		ids[i] = board.ID
	}
	return ids
}

// Describe gives the versions before and after, in words.
func (c Comparison) Describe(family *protocol.Family) string {
	if c.Err != nil {
		return c.Err.Error()
	}
	var parts []string
	for _, field := range family.Info {
		before, after := c.Info[field.Key], c.After[field.Key]
		if field.Version && before != after {
			parts = append(parts, fmt.Sprintf("%s was %s, now %s", strings.ToLower(field.Label), before, after))
		} else if field.Version && len(parts) == 0 {
			parts = append(parts, fmt.Sprintf("%s still %s", strings.ToLower(field.Label), before))
		}
	}
	return family.Board(c.ID) + ": " + strings.Join(parts, "; ")
}

// AllAnswered reports whether every board of the update was found again.
func AllAnswered(rows []Comparison) bool {
	return !slices.ContainsFunc(rows, func(c Comparison) bool { return c.Err != nil })
}
