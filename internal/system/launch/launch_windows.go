package launch

import (
	"errors"
	"fmt"
	"path/filepath"
	"runtime"
	"unsafe"

	"golang.org/x/sys/windows"
)

// Open hands a file or folder to the user's program for it. Windows does not
// decode a file URL, so "Jürgen" in one would not be found. It can take seconds.
func Open(path string) error {
	process, err := shellExecute("", path)
	if process != 0 {
		_ = windows.CloseHandle(process) // nothing waits for it
	}
	return err
}

func needsElevation(err error) bool { return errors.Is(err, windows.ERROR_ELEVATION_REQUIRED) }

func runElevated(path string) error {
	process, err := shellExecute("runas", path)
	if errors.Is(err, windows.ERROR_CANCELLED) {
		return &StartError{Err: errors.New("it needs an administrator's permission, which was not given")}
	}
	if err != nil {
		return &StartError{Err: err}
	}
	defer func() { _ = windows.CloseHandle(process) }()
	if _, err := windows.WaitForSingleObject(process, windows.INFINITE); err != nil {
		return fmt.Errorf("wait for it: %w", err)
	}
	var status uint32
	if err := windows.GetExitCodeProcess(process, &status); err != nil {
		return fmt.Errorf("ask how it ended: %w", err)
	}
	if status != 0 {
		return fmt.Errorf("exit status %d", status)
	}
	return nil
}

// shellExecuteInfo is SHELLEXECUTEINFOW.
type shellExecuteInfo struct {
	size, mask                        uint32
	_                                 windows.HWND
	verb, file, parameters, directory *uint16
	show                              int32
	_                                 [4]uintptr // hInstApp to hkeyClass
	_                                 uint32     // dwHotKey
	_                                 uintptr    // hMonitor
	process                           windows.Handle
}

// shellExecute applies a verb, or the file's default one. The handle is 0 if no new process was needed.
func shellExecute(verb, path string) (windows.Handle, error) {
	const keepProcess, noAsync, noErrorDialog = 0x40, 0x100, 0x400
	file, err := windows.UTF16PtrFromString(path)
	if err != nil {
		return 0, err
	}
	info := shellExecuteInfo{
		mask: keepProcess | noAsync | noErrorDialog, show: windows.SW_SHOWNORMAL,
		file: file, directory: windows.StringToUTF16Ptr(filepath.Dir(path)),
	}
	info.size = uint32(unsafe.Sizeof(info))
	if verb != "" {
		info.verb = windows.StringToUTF16Ptr(verb)
	}
	// The shell's extensions need COM on the calling thread.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	if windows.CoInitializeEx(0, windows.COINIT_APARTMENTTHREADED|windows.COINIT_DISABLE_OLE1DDE) == nil {
		defer windows.CoUninitialize()
	}
	execute := windows.NewLazySystemDLL("shell32.dll").NewProc("ShellExecuteExW")
	ok, _, err := execute.Call(uintptr(unsafe.Pointer(&info)))
	if ok == 0 {
		return 0, err
	}
	return info.process, nil
}
