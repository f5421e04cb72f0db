' Watches for workbooks being opened.
Option Explicit

Private WithEvents ExcelEvents As Application
Private mLeavingProtectedView As Workbook

' A reset of VBA drops the hook, so every formula and every button calls this.
Public Sub Watch()
    If ExcelEvents Is Nothing Then Set ExcelEvents = Application
End Sub

Private Sub ExcelEvents_WorkbookOpen(ByVal Wb As Workbook)
    ' A workbook on its way out of Protected View refuses changes until it is activated.
    If Application.ProtectedViewWindows.Count > 0 Then
        Set mLeavingProtectedView = Wb
    Else
        TheRepair.OnOpening Wb
    End If
End Sub

Private Sub ExcelEvents_WorkbookActivate(ByVal Wb As Workbook)
    TheWizard.RegisterHelp
    If Wb Is mLeavingProtectedView Then
        Set mLeavingProtectedView = Nothing
        TheRepair.OnOpening Wb
    End If
End Sub

Private Sub ExcelEvents_NewWorkbook(ByVal Wb As Workbook)
    TheWizard.RegisterHelp
End Sub
