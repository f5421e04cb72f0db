' Gives the Function Wizard each function's category, description and argument help.
Option Explicit

Private Const MOST_TRIES As Long = 3

Private mRegistered As Boolean
Private mTries As Long

' Excel refuses this while no workbook is visible, so it is tried again, but not for every workbook.
Public Sub RegisterHelp()
    If mRegistered Or mTries = MOST_TRIES Or Application.ActiveWorkbook Is Nothing Then Exit Sub
    mTries = mTries + 1
    TheCatalogue.DescribeAll
    ThisWorkbook.Saved = True
End Sub

Public Sub Describe(ByVal functionName As String, ByVal heading As String, _
                    ByVal summary As String, ByVal argumentHelp As Variant)
    Dim fullName As String
    On Error GoTo refused
    fullName = "'" & ThisWorkbook.Name & "'!" & functionName
    If UBound(argumentHelp) < 0 Then
        Application.MacroOptions Macro:=fullName, Description:=summary, Category:=heading
    Else
        Application.MacroOptions Macro:=fullName, Description:=summary, Category:=heading, _
                                 ArgumentDescriptions:=argumentHelp
    End If
    mRegistered = True
    Exit Sub
refused:
    ' The function works without its help.
End Sub
