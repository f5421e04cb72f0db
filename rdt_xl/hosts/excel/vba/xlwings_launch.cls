' Changed for rdt_xl: this part stands in for xlwings' configuration and launch code.
' It reads nothing from any workbook or file. The W functions take paths in any alphabet.
Private Declare PtrSafe Function LoadLibraryW Lib "kernel32" (ByVal fileName As LongPtr) As LongPtr
Private Declare PtrSafe Function SetCurrentDirectoryW Lib "kernel32" (ByVal folder As LongPtr) As Long
Private Declare PtrSafe Function GetCurrentDirectoryW Lib "kernel32" (ByVal capacity As Long, ByVal folder As LongPtr) As Long
Private Declare PtrSafe Sub Sleep Lib "kernel32" (ByVal milliseconds As Long)

Private Const SERVER_UNAVAILABLE As Long = &H800706BA
Private Const MOST_FRESH_STARTS As Long = 3

Private mServersEnded As Long

' Python inherits Excel's current folder, which is often that of the last workbook opened.
' So it is started from its own folder, or not at all.
Public Function StartServer() As Object
    Dim excelFolder As String, pythonFolder As String, code As Long, problem As String
    Dim freshStarts As Long
    excelFolder = String$(32767, vbNullChar)
    GetCurrentDirectoryW Len(excelFolder), StrPtr(excelFolder)
    pythonFolder = TheSettings.RdtInterpreterFolder()
    If SetCurrentDirectoryW(StrPtr(pythonFolder)) = 0 Then
        Err.Raise 1000, Description:="The folder " & pythonFolder & " is missing."
    End If

    On Error GoTo failed
    Set StartServer = XLPy()
    SetCurrentDirectoryW StrPtr(excelFolder)
    Exit Function
failed:
    code = Err.Number
    problem = Err.Description
    ' COM can go on offering the class of a Python that was killed, and the DLL then starts none.
    If InStr(problem, "hr = " & SERVER_UNAVAILABLE) > 0 And freshStarts < MOST_FRESH_STARTS Then
        freshStarts = freshStarts + 1
        EndServer
        Resume
    End If
    SetCurrentDirectoryW StrPtr(excelFolder)
    Err.Raise code, Description:=problem
End Function

' Ends the Python that the DLL started for this Excel, and no other process.
Public Sub EndServer()
    Dim unused As Variant
    XLPyDLLActivateAuto unused, XLPyCommand, -1
    mServersEnded = mServersEnded + 1
End Sub

Public Sub Pause(ByVal milliseconds As Long)
    Sleep milliseconds
End Sub

' The DLL keeps a class id for each command, so the number gets a new one. Python ignores it.
Private Function XLPyCommand() As String
    XLPyCommand = TheSettings.RdtLaunchCommand() & " " & mServersEnded
End Function

Private Sub XLPyLoadDLL()
    Dim folder As Variant, fileName As String
    For Each folder In Split(TheSettings.RdtLibraryFolders(), "|")
        fileName = folder & "\" & XLPyDLLName
        If LoadLibraryW(StrPtr(fileName)) <> 0 Then Exit Sub
    Next folder
    Err.Raise 1000, Description:="Could not load " & XLPyDLLName & " from " & TheSettings.RdtLibraryFolders()
End Sub
