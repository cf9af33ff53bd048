package chooser

import (
	"context"
	"fmt"
	"runtime"
	"strings"
	"unicode/utf16"
	"unsafe"

	"golang.org/x/sys/windows"
)

// Available reports whether there is a dialog to try.
func Available() bool { return true }

// openFileName is OPENFILENAMEW.
type openFileName struct {
	size          uint32
	owner         uintptr
	_             uintptr // hInstance
	filter        *uint16
	_             uintptr   // lpstrCustomFilter
	_             [2]uint32 // nMaxCustFilter, nFilterIndex
	file          *uint16
	fileSize      uint32
	_             uintptr // lpstrFileTitle
	_             uint32  // nMaxFileTitle
	folder, title *uint16
	flags         uint32
	_             [2]uint16 // nFileOffset, nFileExtension
	extension     *uint16
	_             [4]uintptr // lCustData to pvReserved
	_             [2]uint32  // dwReserved, FlagsEx
}

// The flags of an openFileName.
const (
	overwritePrompt  = 0x2
	hideReadOnly     = 0x4
	noChangeDir      = 0x8
	pathMustExist    = 0x800
	fileMustExist    = 0x1000
	noTestFileCreate = 0x10000
	explorer         = 0x80000
)

// choose cannot be cancelled: the dialog ends with its owner.
func choose(_ context.Context, request Request) (string, error) {
	file := make([]uint16, windows.MAX_LONG_PATH)
	copy(file[:len(file)-1], utf16.Encode([]rune(request.Name)))
	dialog := openFileName{
		owner: request.Owner, filter: wide(filter(request.Kind)), file: &file[0], fileSize: uint32(len(file)),
		folder: wide(request.Folder), title: wide(request.Title),
		flags: explorer | hideReadOnly | noChangeDir | pathMustExist,
	}
	dialog.size = uint32(unsafe.Sizeof(dialog))
	function := "GetOpenFileNameW"
	if request.saves() {
		function = "GetSaveFileNameW"
		dialog.flags |= overwritePrompt | noTestFileCreate
		dialog.extension = wide(strings.TrimPrefix(request.Kind.Extension, "."))
	} else {
		dialog.flags |= fileMustExist
	}

	// The dialog runs on the calling thread, needs COM there, and leaves its error there.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	if windows.CoInitializeEx(0, windows.COINIT_APARTMENTTHREADED|windows.COINIT_DISABLE_OLE1DDE) == nil {
		defer windows.CoUninitialize()
	}
	library := windows.NewLazySystemDLL("comdlg32.dll")
	if err := library.Load(); err != nil {
		return "", err
	}
	if chosen, _, _ := library.NewProc(function).Call(uintptr(unsafe.Pointer(&dialog))); uint32(chosen) != 0 {
		return windows.UTF16ToString(file), nil
	}
	if code, _, _ := library.NewProc("CommDlgExtendedError").Call(); uint32(code) != 0 {
		return "", fmt.Errorf("%s: error %#x", function, uint32(code))
	}
	return "", ErrCancelled
}

// filter lists labels and patterns, each ended by a zero.
func filter(kind Kind) string {
	const all = "All files\x00*.*\x00"
	if kind.Extension == "" {
		return all
	}
	return fmt.Sprintf("%s (*%s)\x00*%[2]s\x00%s", kind.Label, kind.Extension, all)
}

// wide is [windows.StringToUTF16Ptr] for text that may hold zeros.
func wide(text string) *uint16 { return &utf16.Encode([]rune(text + "\x00"))[0] }
