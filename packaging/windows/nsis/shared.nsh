; What the installer and the uninstaller both do. Functions take their folder in $0.

!define ERROR_SHARING_VIOLATION 32
!define ERROR_ALREADY_EXISTS 183
!define SHCNE_ASSOCCHANGED 0x08000000

!macro Stop status text
  MessageBox MB_ICONSTOP "${text}" /SD IDOK
  SetErrorLevel ${status}
  Abort
!macroend

; Sets the error flag if it fails.
!macro ChangePath action folder
  nsExec::ExecToLog '"$INSTDIR\program\python.exe" -I -B -m user_path ${action} "${folder}\program\bin"'
  Pop $0
  ${IfThen} $0 != 0 ${|} SetErrors ${|}
!macroend

!macro SharedFunctions un
  Function ${un}BeTheOnlyOne
    System::Call 'kernel32::CreateMutexW(p 0, i 0, w "Restwell setup") p ?e'
    Pop $0
    ${If} $0 = ${ERROR_ALREADY_EXISTS}
      !insertmacro Stop ${EXIT_RUNNING} "$(SetupRunning)"
    ${EndIf}
  FunctionEnd

  ; Restwell may be recording, so it is never ended from here. A loaded DLL cannot be opened for writing.
  Function ${un}WaitUntilClosed
    StrCpy $0 "$0\program\${PYTHON_DLL}"
    ${Do}
      System::Call 'kernel32::CreateFileW(w r0, i 0x40000000, i 7, p 0, i 3, i 0, p 0) p .r1 ?e'
      Pop $2
      ${If} $1 <> -1
        System::Call 'kernel32::CloseHandle(p r1)'
        Return
      ${ElseIf} $2 <> ${ERROR_SHARING_VIOLATION}
        Return
      ${EndIf}
    ${LoopWhile} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "$(Running)" /SD IDCANCEL IDRETRY`
    SetErrorLevel ${EXIT_RUNNING}
    Abort
  FunctionEnd

  ; Deletes what the folder's list names. If a file will not go, it keeps the list, names that
  ; file in $Subject, and sets the error flag.
  Function ${un}RemoveListed
    ClearErrors
    FileOpen $1 "$0\${LIST}" r
    ${IfThen} ${Errors} ${|} Return ${|} ; and clears the flag
    DetailPrint "$(^RemoveFolder)$0"
    SetDetailsPrint none
    StrCpy $Subject ""
    ${Do}
      ClearErrors
      FileReadUTF16LE $1 $2
      ${IfThen} ${Errors} ${|} ${Break} ${|}
      StrCpy $2 $2 -2
      StrCpy $3 $2 "" -1
      ${If} $3 == "\"
        RMDir "$0\$2"
      ${Else}
        Delete "$0\$2"
        ${IfThen} ${FileExists} "$0\$2" ${|} StrCpy $Subject "$0\$2" ${|}
      ${EndIf}
    ${Loop}
    FileClose $1
    ${If} $Subject == ""
      Delete "$0\${LIST}"
      RMDir $0
      ClearErrors
    ${Else}
      SetErrors
    ${EndIf}
    SetDetailsPrint both
  FunctionEnd

  ; Deletes versions that were put aside, or whose installation was cut short.
  Function ${un}RemoveSpares
    StrCpy $4 $0
    FindFirst $5 $6 "$4\program-*"
    ${DoWhile} $6 != ""
      StrCpy $0 $6 11
      ${If} $0 == "program-new"
      ${OrIf} $0 == "program-old"
        StrCpy $0 "$4\$6"
        Call ${un}RemoveListed
      ${EndIf}
      FindNext $5 $6
    ${Loop}
    FindClose $5
  FunctionEnd

  Function ${un}TellWindows
    SendMessage ${HWND_BROADCAST} ${WM_SETTINGCHANGE} 0 "STR:Environment" /TIMEOUT=1000
    System::Call 'shell32::SHChangeNotify(i ${SHCNE_ASSOCCHANGED}, i 0, p 0, p 0)'
  FunctionEnd
!macroend
