\\ henselbox for PARI/GP. It runs the command henselbox, which must be on the path.
henselbox_output(command) = my(lines = externstr(command)); if(#lines, lines[1], error("the command henselbox gave no answer"));

\\ The moduli of all t_POLMODs within a value.
henselbox_moduli(f) =
{
  my(kind = type(f));
  if(kind == "t_POLMOD", return([f.mod]));
  if(kind == "t_RFRAC", return(henselbox_moduli([numerator(f), denominator(f)])));
  if(kind != "t_POL" && kind != "t_VEC" && kind != "t_COL" && kind != "t_MAT", return([]));
  Set(concat(concat([[]], apply(henselbox_moduli, Vec(f)))));
}

henselbox_ask(task, f, unknowns) =
{
  my(moduli = henselbox_moduli(f), hbv = variables([f, unknowns]), names, renamed, file, reply);
  if(#moduli > 1, error("henselbox: there are several moduli"));
  names = vector(#hbv, k, eval(Str("'hb", k)));
  renamed = (value -> Str(substvec(liftpol(value), hbv, names)));
  file = henselbox_output("henselbox bridge pari --new-file");
  write(file, task, "\n", strjoin(apply(renamed, unknowns), ","), "\n", if(#moduli, renamed(moduli[1]), ""), "\n", renamed(f));
  if(#moduli, hbv = apply(v -> if(v === variable(moduli[1]), Mod(v, moduli[1]), v), hbv));
  reply = eval(henselbox_output(Str("henselbox bridge pari --reply \"", file, "\"")));
  if(reply[1] != "", error(reply[1]));
  reply[2];
}

henselbox_product(pairs) = prod(k = 1, #pairs, pairs[k][1]^pairs[k][2]);

\\ As factor, of a rational function or of the determinant of a matrix. It leaves out the unit too.
HenselboxFactor(f) =
{
  my(pairs = henselbox_ask("factor", f, []));
  if(pairs[1][1] != 0, pairs = select(pair -> type(simplify(pair[1])) == "t_POL", pairs));
  matrix(#pairs, 2, i, j, pairs[i][j]);
}

\\ As matsolve, a column with the value of each unknown. One that is free stands for itself.
HenselboxSolve(equations, unknowns) =
{
  my(rules = henselbox_ask("solve", Vec(equations), Vec(unknowns)));
  substvec(Col(unknowns), [rule[1] | rule <- rules], [vecsum(apply(henselbox_product, rule[2])) | rule <- rules]);
}

\\ As polresultant, the polynomial that vanishes where the equations have a common root.
HenselboxEliminate(equations, unknowns) = henselbox_product(henselbox_ask("eliminate", Vec(equations), Vec(unknowns)));
