Option Explicit

Private Sub Workbook_Open()
    Dim book As Workbook
    TheWatcher.Watch
    TheWizard.RegisterHelp
    For Each book In Application.Workbooks
        TheRepair.OnOpening book
    Next book
End Sub
