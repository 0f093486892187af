import nltk_tag


def test_check(run, tmp_path):
    (tmp_path / "g.tag").write_text("s: (S (A 'a'))\nl: (S 'b' S*)\nw: (A 'b' A* 'c')\nx: (B 'x')")
    result = run("check", tmp_path / "g.tag")
    lines = [" ".join(line.split()) for line in result.out.splitlines()]
    assert lines[0] == "Trees: 4 (2 initial, 2 auxiliary)"
    assert {"strongly left 1 50.0%", "strongly right 0 0.0%", "other 1 50.0%"} <= set(lines)
    assert lines[-2] == "Unusable trees: 1" and "g.tag:4:1: x: it has no foot" in lines[-1]
    assert (result.code, result.err) == (0, "")


def test_test(run, tmp_path):
    suite = tmp_path / "suite.txt"
    suite.write_text("# fine\n1 : he wins\n*him wins\nTrue: she wins\n0: he xyz\n")
    assert run("test", "-g", "en", suite)[:2] == (0, "4 passed, 0 failed\n")
    suite.write_text("2: he wins\n* he wins\nhe xyz\n")
    result = run("test", "-g", "en", suite)
    assert result.code == 1
    assert [line.partition("suite.txt:")[2] for line in result.out.splitlines()[:3]] == [
        "1: expected 2, found 1: he wins",
        "2: expected no parse, found 1: he wins",
        "3: expected a parse, found 0 (no entry for xyz): he xyz",
    ]


def test_convert(run, samples, tmp_path):
    files = [each for path in sorted((samples / "xmg").iterdir()) for each in ("-g", path)]
    assert run("convert", *files, "-o", tmp_path / "g.tag").code == 0
    result = run("parse", "-g", tmp_path / "g.tag", "-f", "brackets", "--features", "cats sit down")
    assert "(v[num='pl'] sit)" in result.out
    assert nltk_tag.Grammar.fromstring(run("convert", "en").out) == nltk_tag.load_grammar("en")
    assert run("convert").code == 2


def test_parse_explains_a_failure_unless_told_not_to(run):
    result = run("parse", "-g", "en", "he hope Muriel wins")
    assert "  he hope Muriel wins\n     ^\nFeatures clash: `he`" in result.err
    assert "^" not in run("parse", "-g", "en", "--no-explain", "he hope Muriel wins").err


def test_parse_with_a_recogniser_and_a_trace(run):
    result = run("parse", "-g", "en", "--algorithm", "nederhof", "--trace", "1", "he wins")
    assert " Scan " in result.out
    assert (result.code, result.out.splitlines()[-1]) == (0, "accepted: he wins")


def test_translate_keeps_its_lines_in_step(run):
    code, out, err = run("translate", stdin=b"I want to go\nI wnat to go\nwe use it\n")
    assert (code, out) == (1, "Quiero ir\n\nlo usamos\n")
    assert "line 2: no translation" in err and "`want`" in err
    slow = run("translate", "--max-time", "1e-9", "I want him " + "to ask her " * 40 + "to go")
    assert (slow.code, slow.out) == (2, "\n") and "argument 1" in slow.err
    best, *rest = run("translate", "--trees", "I go").out.splitlines()
    assert best == "Voy" and any(line.endswith("go <=> voy") for line in rest)


def test_convert_check_and_generate(run, tmp_path):
    (tmp_path / "g.tag").write_text("s: (S \"it's\")\nleft: (S@NA 'b' S*@NA)")
    report = run("check", tmp_path / "g.tag").out
    assert all(f"{kind}: yes" in report for kind in ("TIG", "LCFG", "Regular form"))
    for name in ("g.lig", "g.rcg", "g.cfg"):
        assert run("convert", tmp_path / "g.tag", "-o", tmp_path / name).code == 0
        drawn = run("generate", tmp_path / name, "-n", 40, "--seed", 0).out
        assert set(drawn.splitlines()) == {"it's", "b it's"}
