; build.py defines the names in capitals that are not defined here.
;
; The chosen folder gets only the uninstaller and `program`. A new version is unpacked and tried
; beside the old one, and two renamings then switch over. Nothing is deleted but by ${LIST}.

Target amd64-unicode
SetCompressor /SOLID ${COMPRESSOR}
!if ${COMPRESSOR} == lzma
  SetCompressorDictSize 32
!endif
RequestExecutionLevel user
ManifestDPIAware true
AllowSkipFiles off
SetDateSave off

!addincludedir "${HERE}/nsis"
!include FileFunc.nsh
!include LogicLib.nsh
!include MUI2.nsh
!include WinVer.nsh
!include WordFunc.nsh

!define UNINSTALLER "uninstall-restwell.exe"
!define APPS_KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\Restwell"
!define ENDING_KEY "Software\Classes\.restwell-client"
!define KIND "Restwell.Client"
!define KIND_KEY "Software\Classes\${KIND}"
!define SHORTCUT "$SMPROGRAMS\Restwell.lnk"
!define PRACTICE "$LOCALAPPDATA\Restwell"
!define OLDEST_BUILD 17763 ; Windows 10 version 1809, for Qt

!define EXIT_FAILED 2
!define EXIT_RUNNING 3
!define EXIT_NEWER 4
!define EXIT_OLD_WINDOWS 5
!define EXIT_BAD_FOLDER 6

Name "Restwell"
OutFile "${TARGET}"
InstallDir "$LOCALAPPDATA\Programs\Restwell"
InstallDirRegKey HKCU "${APPS_KEY}" InstallLocation
!uninstfinalize '"${BUILD_PYTHON}" "${HERE}/signing.py" "%1"' = 0

!ifdef TEST_BUILD
  !define TITLE "Restwell ${VERSION} (test build)"
  !define WARNING "$(TestBuild)$\r$\n$\r$\n"
!else
  !define TITLE "Restwell ${VERSION}"
  !define WARNING ""
!endif
BrandingText "${TITLE}"
VIProductVersion ${NUMBERS}
VIAddVersionKey /LANG=0 ProductName "Restwell"
VIAddVersionKey /LANG=0 ProductVersion "${VERSION}"
VIAddVersionKey /LANG=0 FileVersion "${VERSION}"
VIAddVersionKey /LANG=0 FileDescription "${TITLE} setup"
VIAddVersionKey /LANG=0 LegalCopyright ""

Var Former        ; the folder of the version that is installed, if any
Var FormerVersion
Var New           ; where this version is unpacked
Var Old           ; where the former one is put aside
Var Purpose       ; what the first page says will happen
Var Subject       ; the file or folder that a message is about

!define MUI_ICON "${PICTURES}/restwell.ico"
!define MUI_UNICON "${PICTURES}/restwell.ico"
!define MUI_WELCOMEFINISHPAGE_BITMAP "${PICTURES}/side.bmp"
!define MUI_UNWELCOMEFINISHPAGE_BITMAP "${PICTURES}/side.bmp"

!define MUI_WELCOMEPAGE_TITLE "Restwell ${VERSION}"
!define MUI_WELCOMEPAGE_TEXT "${WARNING}$Purpose$\r$\n$\r$\n$(Libraries)"
!define MUI_PAGE_CUSTOMFUNCTION_PRE FindPurpose
!insertmacro MUI_PAGE_WELCOME
!define MUI_PAGE_CUSTOMFUNCTION_PRE SkipIfInstalled
!define MUI_PAGE_CUSTOMFUNCTION_LEAVE CheckFolder
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!define MUI_FINISHPAGE_TITLE "$(InstalledTitle)"
!define MUI_FINISHPAGE_TEXT "$(Installed)"
!define MUI_FINISHPAGE_TEXT_LARGE
!define MUI_FINISHPAGE_RUN "$INSTDIR\program\Restwell.exe"
!define MUI_FINISHPAGE_NOREBOOTSUPPORT
!insertmacro MUI_PAGE_FINISH

!define MUI_UNCONFIRMPAGE_TEXT_TOP "$(Removing)"
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!define MUI_FINISHPAGE_TITLE "$(RemovedTitle)"
!define MUI_FINISHPAGE_TEXT "$(Removed)"
!insertmacro MUI_UNPAGE_FINISH

!include texts.nsh
!include shared.nsh
!insertmacro SharedFunctions ""
!insertmacro SharedFunctions "un."

Function .onInit
  ${IfNot} ${AtLeastWin10}
  ${OrIfNot} ${AtLeastBuild} ${OLDEST_BUILD}
    !insertmacro Stop ${EXIT_OLD_WINDOWS} "$(OldWindows)"
  ${EndIf}
  Call BeTheOnlyOne
  ReadRegStr $Former HKCU "${APPS_KEY}" InstallLocation
  ${IfNotThen} ${FileExists} "$Former\*" ${|} StrCpy $Former "" ${|}
  ReadRegStr $FormerVersion HKCU "${APPS_KEY}" DisplayVersion

  ${VersionCompare} "$FormerVersion" "${VERSION}" $0
  ${GetParameters} $1
  ClearErrors
  ${GetOptions} $1 "/DOWNGRADE" $1
  ${If} ${Errors}
  ${AndIf} $0 = 1
  ${AndIfNot} ${Cmd} `MessageBox MB_YESNO|MB_ICONEXCLAMATION|MB_DEFBUTTON2 "$(Newer)" /SD IDNO IDYES`
    SetErrorLevel ${EXIT_NEWER}
    Abort
  ${EndIf}
FunctionEnd

Function FindPurpose
  ${If} $Former == ""
    StrCpy $Purpose "$(Installing)"
  ${Else}
    StrCpy $Purpose "$(Replacing)"
    GetDlgItem $0 $HWNDPARENT 1
    SendMessage $0 ${WM_SETTEXT} 0 "STR:$(^InstallBtn)"
  ${EndIf}
FunctionEnd

Function SkipIfInstalled
  ${IfThen} $Former != "" ${|} Abort ${|}
FunctionEnd

Function CheckFolder
  StrLen $0 "$INSTDIR\program-old99\"
  IntOp $0 $0 + ${LONGEST_NAME}
  ${WordReplace} "$INSTDIR" ";" "" "+" $1
  ${If} $0 >= 260
  ${OrIf} $1 != $INSTDIR ; PATH could not hold it
    !insertmacro Stop ${EXIT_BAD_FOLDER} "$(BadName)"
  ${EndIf}

  StrCpy $Subject "$INSTDIR\program"
  ${If} ${FileExists} $Subject
  ${AndIfNot} ${FileExists} "$Subject\${LIST}"
    !insertmacro Stop ${EXIT_BAD_FOLDER} "$(InTheWay)"
  ${EndIf}

  ClearErrors
  CreateDirectory $INSTDIR
  GetTempFileName $0 $INSTDIR
  ${If} ${Errors}
    !insertmacro Stop ${EXIT_BAD_FOLDER} "$(ReadOnly)"
  ${EndIf}
  System::Call 'kernel32::DeleteFileW(w r0)' ; Delete would announce it
FunctionEnd

; Sets $Subject to the first of $0 with 1, 2, 3... appended that does not exist.
Function FindFreeName
  StrCpy $1 0
  ${Do}
    IntOp $1 $1 + 1
    StrCpy $Subject "$0$1"
  ${LoopWhile} ${FileExists} $Subject
FunctionEnd

; Renames $0 to $1, or sets the error flag. A virus scanner may hold new files for a while.
Function RenamePatiently
  ${For} $2 1 40
    ClearErrors
    Rename $0 $1
    ${IfNotThen} ${Errors} ${|} Return ${|}
    Sleep 500
  ${Next}
  SetErrors
FunctionEnd

Function WaitUntilBothClosed
  StrCpy $0 $INSTDIR
  Call WaitUntilClosed
  ${If} $Former != ""
    StrCpy $0 $Former
    Call WaitUntilClosed
  ${EndIf}
FunctionEnd

Section
  Call CheckFolder
  SetErrorLevel ${EXIT_FAILED}
  Call WaitUntilBothClosed
  StrCpy $0 $INSTDIR
  Call RemoveSpares

  StrCpy $0 "$INSTDIR\program-new"
  Call FindFreeName
  StrCpy $New $Subject
  SetOutPath $New
  File "${PROGRAM}/${LIST}" ; first, so that an interrupted attempt can be cleared away
  File /r /x "${LIST}" "${PROGRAM}/*"
  SetOutPath $INSTDIR

  DetailPrint "$(Trying)"
  nsExec::ExecToLog '"$New\python.exe" -I -B -c "import app.cli, numpy, PySide6.QtWidgets"'
  Pop $0
  ${If} $0 != 0
  ${OrIfNot} ${FileExists} "$New\Restwell.exe"
  ${OrIfNot} ${FileExists} "$New\bin\restwell.exe"
    !insertmacro Stop ${EXIT_FAILED} "$(DoesNotStart)"
  ${EndIf}

  Call WaitUntilBothClosed ; it may have been opened meanwhile
  Call SwitchOver
  StrCpy $0 $INSTDIR
  Call RemoveSpares
  ${If} $Old != ""
  ${AndIf} ${FileExists} $Old
    StrCpy $Subject $Old
    MessageBox MB_ICONINFORMATION "$(LeftOver)" /SD IDOK
  ${EndIf}
  Call RemoveFormerElsewhere
  Call Register
  SetErrorLevel 0
SectionEnd

Function SwitchOver
  ${If} ${FileExists} "$INSTDIR\program"
    StrCpy $0 "$INSTDIR\program-old"
    Call FindFreeName
    StrCpy $Old $Subject
    StrCpy $0 "$INSTDIR\program"
    StrCpy $1 $Old
    Call RenamePatiently
    ${If} ${Errors}
      StrCpy $Subject $0
      !insertmacro Stop ${EXIT_FAILED} "$(InUse)"
    ${EndIf}
  ${EndIf}
  StrCpy $0 $New
  StrCpy $1 "$INSTDIR\program"
  Call RenamePatiently
  ${If} ${Errors}
    ${If} $Old != ""
      StrCpy $0 $Old
      Call RenamePatiently
    ${EndIf}
    StrCpy $Subject $New
    !insertmacro Stop ${EXIT_FAILED} "$(InUse)"
  ${EndIf}
FunctionEnd

; /D= has named another folder than last time.
Function RemoveFormerElsewhere
  ${If} $Former == ""
  ${OrIf} $Former == $INSTDIR
    Return
  ${EndIf}
  !insertmacro ChangePath remove $Former
  ; Two names can lead to one folder, so ask the folder itself.
  GetTempFileName $0 $INSTDIR
  ${GetFileName} $0 $1
  ${IfNot} ${FileExists} "$Former\$1"
    Push $0
    StrCpy $0 "$Former\program"
    Call RemoveListed
    Delete "$Former\${UNINSTALLER}"
    RMDir $Former
    Pop $0
  ${EndIf}
  Delete $0
FunctionEnd

Function Register
  !define WINDOW "$INSTDIR\program\Restwell.exe"
  ClearErrors
  WriteUninstaller "$INSTDIR\${UNINSTALLER}"
  WriteRegStr HKCU "${APPS_KEY}" DisplayName "${TITLE}"
  WriteRegStr HKCU "${APPS_KEY}" DisplayVersion "${VERSION}"
  WriteRegStr HKCU "${APPS_KEY}" DisplayIcon "${WINDOW}"
  WriteRegStr HKCU "${APPS_KEY}" InstallLocation $INSTDIR
  WriteRegStr HKCU "${APPS_KEY}" UninstallString '"$INSTDIR\${UNINSTALLER}"'
  WriteRegStr HKCU "${APPS_KEY}" QuietUninstallString '"$INSTDIR\${UNINSTALLER}" /S'
  WriteRegDWORD HKCU "${APPS_KEY}" EstimatedSize ${KILOBYTES}
  WriteRegDWORD HKCU "${APPS_KEY}" NoModify 1
  WriteRegDWORD HKCU "${APPS_KEY}" NoRepair 1

  WriteRegStr HKCU "${ENDING_KEY}" "" "${KIND}"
  WriteRegStr HKCU "${KIND_KEY}" "" "$(ClientFile)"
  WriteRegStr HKCU "${KIND_KEY}\DefaultIcon" "" "${WINDOW},0"
  WriteRegStr HKCU "${KIND_KEY}\shell\open\command" "" '"${WINDOW}" open "%1"'

  StrCpy $OUTDIR $DOCUMENTS ; where the shortcut and the last page start Restwell
  CreateShortcut "${SHORTCUT}" "${WINDOW}"
  !insertmacro ChangePath add $INSTDIR
  ${If} ${Errors}
    !insertmacro Stop ${EXIT_FAILED} "$(NotRegistered)"
  ${EndIf}
  Call TellWindows
FunctionEnd

Function .onInstFailed
  ${If} $New != ""
    SetOutPath $INSTDIR
    StrCpy $0 $New
    Call RemoveListed
    SetOutPath $TEMP
    RMDir $INSTDIR
  ${EndIf}
FunctionEnd

Function un.onInit
  Call un.BeTheOnlyOne
FunctionEnd

Section Uninstall
  StrCpy $0 $INSTDIR
  Call un.WaitUntilClosed
  SetOutPath $TEMP
  !insertmacro ChangePath remove $INSTDIR
  StrCpy $0 $INSTDIR
  Call un.RemoveSpares
  StrCpy $0 "$INSTDIR\program"
  Call un.RemoveListed
  ${If} ${Errors} ; the entry in Apps stays, for another try
    !insertmacro Stop ${EXIT_FAILED} "$(NotRemoved)"
  ${EndIf}

  Delete "${SHORTCUT}"
  ReadRegStr $0 HKCU "${ENDING_KEY}" ""
  ${If} $0 == "${KIND}"
    DeleteRegValue HKCU "${ENDING_KEY}" ""
    DeleteRegKey /ifempty HKCU "${ENDING_KEY}"
  ${EndIf}
  DeleteRegKey HKCU "${KIND_KEY}"
  DeleteRegKey HKCU "${APPS_KEY}"
  Call un.TellWindows
  Delete "$INSTDIR\${UNINSTALLER}"
  RMDir $INSTDIR
  StrCpy $Subject "$INSTDIR\program"
  ${If} ${FileExists} $Subject
    MessageBox MB_ICONINFORMATION "$(LeftOver)" /SD IDOK
  ${EndIf}
  SetErrorLevel 0
SectionEnd
