; The installer for one user, who needs no administrator's rights.
; scripts/dist.sh defines VERSION, FILES (the folder to install), ICON, OUTPUT and COMPRESSOR.

Target amd64-unicode
SetCompressor /SOLID ${COMPRESSOR}
RequestExecutionLevel user
ManifestDPIAware true

!include LogicLib.nsh
!include MUI2.nsh
!include WordFunc.nsh

!define UNINSTALL_KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\Packwright"

Name Packwright
OutFile "${OUTPUT}"
InstallDir "$LOCALAPPDATA\Programs\Packwright"
InstallDirRegKey HKCU "${UNINSTALL_KEY}" InstallLocation
BrandingText "Packwright ${VERSION}"
AllowSkipFiles off

VIProductVersion "${VERSION}.0"
VIAddVersionKey ProductName Packwright
VIAddVersionKey FileDescription "Packwright setup"
VIAddVersionKey FileVersion "${VERSION}"
VIAddVersionKey ProductVersion "${VERSION}"
VIAddVersionKey LegalCopyright ""

!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_DIRECTORYPAGE_TEXT_TOP "Packwright is installed for you alone, and needs no administrator. \
	It gets an entry in the Start menu, and the command $\"packwright$\" in the Command Prompt."
!define MUI_FINISHPAGE_RUN "$INSTDIR\packwright.exe"
!define MUI_UNCONFIRMPAGE_TEXT_TOP "Packwright will be removed. \
	Your backups, journal and logbook stay in $APPDATA\packwright."
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

; Windows keeps a running program from being replaced or deleted.
!macro WaitUntilClosed PROGRAM
	${DoWhile} ${FileExists} "$INSTDIR\${PROGRAM}"
		ClearErrors
		FileOpen $0 "$INSTDIR\${PROGRAM}" a
		${IfNot} ${Errors}
			FileClose $0
			${Break}
		${EndIf}
		${IfNot} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION \
			"Packwright is running. Close it, then press Retry." /SD IDCANCEL IDRETRY`
			SetErrorLevel 2
			Quit
		${EndIf}
	${Loop}
!macroend

!macro WaitUntilAllClosed
	!insertmacro WaitUntilClosed packwright.exe
	!insertmacro WaitUntilClosed packwright.com
	!insertmacro WaitUntilClosed packwright-cli.exe
!macroend

; ReadPath sets $0 to the user's PATH, $1 to the same without our folder, and $2 to 1 if it
; may be written back. NSIS reads a long value as empty, and writing that would wipe it.
!macro ReadPath
	StrCpy $2 1
	ClearErrors
	ReadRegStr $0 HKCU Environment Path
	${If} ${Errors} ; there is none, or it is too long
		${For} $3 0 9999
			EnumRegValue $1 HKCU Environment $3
			${If} $1 == "" ; past the last value
				${Break}
			${ElseIf} $1 == "Path"
				StrCpy $2 0
			${EndIf}
		${Next}
	${EndIf}
	StrLen $3 ";$0;$INSTDIR;"
	IntOp $3 $3 + 2
	${If} $3 >= ${NSIS_MAX_STRLEN}
		StrCpy $2 0
	${EndIf}
	${WordReplace} ";$0;" ";$INSTDIR;" ";" "+" $1
	StrCpy $1 $1 -1 1
!macroend

!macro WritePath VALUE
	${If} "${VALUE}" == ""
		DeleteRegValue HKCU Environment Path
	${Else}
		WriteRegExpandStr HKCU Environment Path "${VALUE}"
	${EndIf}
	SendMessage ${HWND_BROADCAST} ${WM_SETTINGCHANGE} 0 "STR:Environment" /TIMEOUT=1000
!macroend

Section
	!insertmacro WaitUntilAllClosed
	SetOutPath "$INSTDIR"
	File "${FILES}\packwright.exe"
	File "${FILES}\packwright.com"
	File "${FILES}\packwright-cli.exe"
	File "${FILES}\THIRD-PARTY-NOTICES.txt"
	WriteUninstaller "$INSTDIR\uninstall.exe"
	CreateShortcut "$SMPROGRAMS\Packwright.lnk" "$INSTDIR\packwright.exe"

	WriteRegStr HKCU "${UNINSTALL_KEY}" DisplayName Packwright
	WriteRegStr HKCU "${UNINSTALL_KEY}" DisplayVersion "${VERSION}"
	WriteRegStr HKCU "${UNINSTALL_KEY}" DisplayIcon "$INSTDIR\packwright.exe"
	WriteRegStr HKCU "${UNINSTALL_KEY}" InstallLocation "$INSTDIR"
	WriteRegStr HKCU "${UNINSTALL_KEY}" UninstallString '"$INSTDIR\uninstall.exe"'
	WriteRegStr HKCU "${UNINSTALL_KEY}" QuietUninstallString '"$INSTDIR\uninstall.exe" /S'
	WriteRegDWORD HKCU "${UNINSTALL_KEY}" NoModify 1
	WriteRegDWORD HKCU "${UNINSTALL_KEY}" NoRepair 1

	!insertmacro ReadPath
	StrCpy $3 $0 1 -1
	${If} $2 == 0
		MessageBox MB_ICONINFORMATION "Your PATH is too long for this installer to change safely. \
			To use the command line from any folder, add $INSTDIR to it yourself." /SD IDOK
	${ElseIf} $1 == ""
		!insertmacro WritePath "$INSTDIR"
	${ElseIf} $1 == $0
	${AndIf} $3 == ";" ; no empty entry, and the uninstaller leaves it as it was
		!insertmacro WritePath "$0$INSTDIR;"
	${ElseIf} $1 == $0
		!insertmacro WritePath "$0;$INSTDIR"
	${EndIf}
SectionEnd

; Only what was installed is deleted, by name: the user may have saved files in the same folder.
Section Uninstall
	!insertmacro WaitUntilAllClosed
	Delete "$INSTDIR\packwright.exe"
	Delete "$INSTDIR\packwright.com"
	Delete "$INSTDIR\packwright-cli.exe"
	Delete "$INSTDIR\THIRD-PARTY-NOTICES.txt"
	Delete "$INSTDIR\uninstall.exe"
	RMDir "$INSTDIR"
	Delete "$SMPROGRAMS\Packwright.lnk"

	!insertmacro ReadPath
	${If} $2 == 1
	${AndIf} $1 != $0
		!insertmacro WritePath "$1"
	${EndIf}
	DeleteRegKey HKCU "${UNINSTALL_KEY}"
SectionEnd
