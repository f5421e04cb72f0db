' Finds the cells whose formula may call one of our functions. It only reads: Range.Find would
' change the user's Find settings, and SpecialCells raises events in the workbook.
Option Explicit

Private Const CELLS_READ_AT_ONCE As Long = 2000
' What a workbook that may not be ours is worth. Rows with no formula cost nothing.
Private Const CELLS_READ_IN_A_GLANCE As Long = 40000

Private mFound As Collection
Private mCellsLeft As Double

Public Function SeesCallAtAGlance(ByVal book As Workbook) As Boolean
    Dim sheet As Worksheet
    For Each sheet In book.Worksheets
        SeesCallAtAGlance = Found(sheet, CELLS_READ_IN_A_GLANCE / book.Worksheets.Count).Count > 0
        If SeesCallAtAGlance Then Exit Function
    Next sheet
End Function

Public Function AllCalls(ByVal sheet As Worksheet) As Collection
    Set AllCalls = Found(sheet, sheet.UsedRange.CountLarge)
End Function

Private Function Found(ByVal sheet As Worksheet, ByVal mostCells As Double) As Collection
    Dim calls As New Collection
    Set mFound = calls
    mCellsLeft = mostCells
    ' A protected sheet can hide its formulas, and then refuses to give them.
    If sheet.ProtectContents Then On Error Resume Next
    Search sheet.UsedRange
    Set mFound = Nothing
    Set Found = calls
End Function

' From the top down, halving the block until it is small enough to read.
Private Sub Search(ByVal block As Range)
    Dim holdsFormulas As Variant, upperRows As Long
    If mCellsLeft <= 0 Then Exit Sub
    holdsFormulas = block.HasFormula ' Null if only some cells do
    If Not IsNull(holdsFormulas) Then
        If Not holdsFormulas Then Exit Sub
    End If
    upperRows = block.Rows.Count \ 2
    If block.CountLarge <= CELLS_READ_AT_ONCE Or upperRows = 0 Then
        ReadBlock block
    Else
        Search block.Resize(upperRows)
        Search block.Resize(block.Rows.Count - upperRows).Offset(upperRows)
    End If
End Sub

Private Sub ReadBlock(ByVal block As Range)
    Dim formulas As Variant, down As Long, across As Long
    mCellsLeft = mCellsLeft - block.CountLarge
    formulas = block.Formula
    If Not IsArray(formulas) Then
        If MayCall(formulas) Then mFound.Add block
        Exit Sub
    End If
    For down = 1 To UBound(formulas, 1)
        For across = 1 To UBound(formulas, 2)
            If MayCall(formulas(down, across)) Then
                ' Text can look like a formula.
                If block.Cells(down, across).HasFormula Then mFound.Add block.Cells(down, across)
            End If
        Next across
    Next down
End Sub

Private Function MayCall(ByVal written As String) As Boolean
    If Left$(written, 1) = "=" Then MayCall = UCase$(written) Like "*RDT_*(*"
End Function
