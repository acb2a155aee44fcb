(* henselbox for Mathematica. It runs the command henselbox, which must be on the path. *)
BeginPackage["Henselbox`"]

HenselboxFactor::usage = "HenselboxFactor[f] factors a rational function, or the determinant of a matrix."
HenselboxSolve::usage = "HenselboxSolve[equations, unknowns] solves linear equations."
HenselboxEliminate::usage = "HenselboxEliminate[equations, unknowns] gives the condition for a common root."
HenselboxFactor::failed = "`1`"

Begin["`Private`"]

text[value_] := ToString[value, InputForm]
differences[equations_] := Flatten[{equations} /. And -> List] /. {Equal -> Subtract, True -> 0, False -> 1}
product[pairs_] := Times @@ (Power @@@ pairs)

ask[task_, value_, unknowns_, finish_] := Block[{hbv}, Module[{request, answer, stream, reply},
  hbv = Select[DeleteDuplicates[Join[unknowns, Variables[Flatten[{value}]]]], !NumericQ[#] &];
  {request, answer} = {CreateFile[], CreateFile[]};
  stream = OpenWrite[request];
  WriteString[stream, task, "\n", StringJoin @@ Riffle[Array[text[C[#]] &, Length[unknowns]], ","], "\n\n",
    text[value /. Thread[hbv -> Array[C, Length[hbv]]]]];
  Close[stream];
  reply = If[Run["henselbox bridge mathematica --reply \"" <> request <> "\" > \"" <> answer <> "\""] === 0,
    Get[answer], {"the command henselbox gave no answer"}];
  Scan[DeleteFile, Select[{request, answer}, FileExistsQ]];
  If[First[reply] === "", finish[Last[reply]], Message[HenselboxFactor::failed, First[reply]]; $Failed]]]

HenselboxFactor[f_] := ask["factor", If[Head[f] === SparseArray, Normal[f], f], {}, product]

HenselboxSolve[equations_, unknowns_] := ask["solve", differences[equations], Flatten[{unknowns}],
  Function[rules, {Map[First[#] -> Total[Map[product, Last[#]]] &, rules]}]]

HenselboxEliminate[equations_, unknowns_] := ask["eliminate", differences[equations], Flatten[{unknowns}],
  product[#] == 0 &]

End[]
EndPackage[]
