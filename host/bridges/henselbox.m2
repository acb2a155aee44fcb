-- henselbox for Macaulay2. It runs the command henselbox, which must be on the path.
henselboxOutput = command -> (
    said := lines get("!" | command);
    if #said == 0 then error "the command henselbox gave no answer";
    first said);

-- Term by term, as the time of toString is quadratic.
henselboxText = f -> concatenate("(0", apply(listForm f, (exponents, coefficient) ->
    ("+(", toString coefficient, ")", apply(positions(exponents, e -> e != 0), k -> ("*hb", toString(k + 1), "^", toString exponents#k)))), ")");

henselboxAsk = (task, m, unknowns) -> (
    R := if instance(ring m, FractionField) then last (ring m).baseRings else ring m;
    base := if member(ZZ, {coefficientRing R}) then ZZ else QQ;
    variables := generators(R, CoefficientRing => base);
    relations := flatten entries presentation first flattenRing(R, CoefficientRing => base);
    if not isPolynomialRing R or not isCommutative R or #relations > 1
        then error "henselbox: only polynomial rings over ZZ, QQ or a number field are supported";
    T := QQ(monoid[Variables => #variables]);
    renaming := map(T, R, gens T);
    written := f -> if ring f === R then henselboxText renaming f
        else henselboxText renaming numerator f | "/" | henselboxText renaming denominator f;
    rows := apply(entries m, row -> "[" | demark(",", apply(row, written)) | "]");
    minimal := apply(relations, g -> henselboxText (map(T, ring g, gens T)) g);
    numbered := apply(unknowns, v -> position(variables, own -> own == v));
    if member(null, numbered) then error "henselbox: an unknown is no variable of the ring";
    file := henselboxOutput "henselbox bridge macaulay2 --new-file";
    file << task << endl << demark(",", apply(numbered, k -> "hb" | toString(k + 1))) << endl << concatenate minimal << endl
        << "[" << demark(",", rows) << "]" << close;
    reply := (value("hbv -> " | henselboxOutput("henselbox bridge macaulay2 --reply \"" | file | "\""))) prepend(0, variables);
    if reply#0 != "" then error reply#0;
    reply#1);

henselboxRow = equations -> gens if instance(equations, Ideal) then equations else ideal equations;
henselboxProduct = pairs -> product(pairs, pair -> if pair#1 > 0 then pair#0^(pair#1) else 1/pair#0^(-pair#1));

-- As factor, of a polynomial, a fraction, or the determinant of a matrix.
HenselboxFactor = f -> (
    pairs := henselboxAsk("factor", if instance(f, Matrix) then f else matrix{{f}}, {});
    if pairs#0#0 == 1 and #pairs > 1 then pairs = drop(pairs, 1);
    side := sign -> new Product from apply(select(pairs, pair -> sign*pair#1 > 0), pair -> new Power from {pair#0, sign*pair#1});
    if #side(-1) == 0 then side 1 else new Divide from {side 1, side(-1)});

-- A list of options, as substitute takes them.
HenselboxSolve = (equations, unknowns) ->
    apply(henselboxAsk("solve", henselboxRow equations, unknowns), rule -> rule#0 => sum(rule#1, henselboxProduct));

-- As eliminate.
HenselboxEliminate = (equations, unknowns) -> (
    m := henselboxRow equations;
    ideal promote(henselboxProduct henselboxAsk("eliminate", m, unknowns), ring m));
