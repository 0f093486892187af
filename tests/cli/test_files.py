"""Files as people save them, and files that are too much."""

import os
import subprocess
import sys
import tarfile
import unicodedata
import zipfile

import pytest

import nltk_tag
from nltk_tag.cli import app

FILES = {
    "g.cfg": "S -> 'la' N\nN -> 'niña' | 'canción'\n",
    "in.txt": "la niña\nla canción\n",
    "bank.mrg": "(S (D la) (NP (N niña)))\n(S (D la) (NP (N canción)))\n",
    "bank.xml": '<?xml version="1.0" encoding="UTF-8"?>\n'
    '<a><sentence><sn><n wd="niña"/></sn></sentence></a>\n',
}
SAVED = {
    "utf-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "windows": lambda text: text.replace("\n", "\r\n\r\n").encode("cp1252"),
    "old mac": lambda text: text.replace("\n", "\r").encode("latin-1"),
    "decomposed": lambda text: unicodedata.normalize("NFD", text).encode(),
    "tabs": lambda text: text.replace(" ", "\t").encode(),
}


def results(run, folder, save):
    folder.mkdir()
    for name, text in FILES.items():
        (folder / name).write_bytes(save(text))
    parse = "parse", "-g", folder / "g.cfg", "-f", "brackets"
    return [
        run(*parse, "-i", folder / "in.txt")[:2],
        run(*parse, stdin=save(FILES["in.txt"]))[:2],
        *(run("extract", folder / name)[:2] for name in ("bank.mrg", "bank.xml")),
    ]


@pytest.mark.parametrize("way", SAVED)
def test_every_kind_of_file_reads_as_the_clean_one(run, tmp_path, way):
    clean = results(run, tmp_path / "clean", str.encode)
    assert clean[0] == (0, "(S la (N niña))\n(S la (N canción))\n")
    assert results(run, tmp_path / "saved", SAVED[way]) == clean


@pytest.mark.parametrize("arrow", ["→", "–>", "⟶"])
@pytest.mark.parametrize(
    "name", ["cross-serial.lig", "cross-serial.rcg", "cross-serial.2lg", "g.cfg", "g.tag"]
)
def test_typographic_quotes_arrows_and_spaces(run, tmp_path, name, arrow):
    own = {"g.cfg": "S -> 'a' 'b' 'c' 'd'", "g.tag": "s: (S 'a' 'b' 'c' D◇)\ns -> 'd'"}
    text, format = own.get(name) or nltk_tag.load_grammar(name).tostring(), name.rpartition(".")[2]
    for letter in "abcd":
        text = text.replace(f"'{letter}'", f"‘{letter}’")
    (tmp_path / f"g.{format}").write_text(text.replace("->", arrow).replace(" ", "\xa0"), "utf-8")
    assert run("parse", "-g", tmp_path / f"g.{format}", "a\xa0b c d").code == 0


def test_a_bad_line_is_reported_and_the_run_goes_on(run, tmp_path):
    (tmp_path / "g.cfg").write_text(FILES["g.cfg"], "utf-8")
    lines = (
        "la niña\n".encode() + "la niña\n".encode("latin-1") + b"la \0\n" + "la canción".encode()
    )
    code, out, err = run("parse", "-g", tmp_path / "g.cfg", "-f", "brackets", stdin=lines)
    assert (code, out.splitlines()) == (2, ["(S la (N niña))", "()", "()", "(S la (N canción))"])
    assert "0xf1 on line 2" in err and "--encoding" in err and "line 3" in err


def test_an_output_file_is_whole_or_untouched(run, tmp_path):
    (output := tmp_path / "out.txt").write_text("old")
    assert (
        run("parse", "-g", "en", "-o", output, stdin=b"Muriel wins\n" + b"a\0aaaa\n" * 50).code == 2
    )
    assert output.read_text() == "old" and list(tmp_path.iterdir()) == [output]
    assert run("parse", "-g", "en", "-o", output, "-f", "brackets", "Muriel wins").out == ""
    assert output.read_text().startswith("(S")


def test_every_command_has_an_example(run):
    for command in app.registered_commands:
        assert (
            f"Example: nltk-tag {command.callback.__name__}"
            in run(command.callback.__name__, "--help").out
        )


@pytest.mark.skipif(sys.platform != "linux", reason="it uses Linux's limits and devices")
def test_limits_under_a_cap_and_a_closed_pipe(tmp_path):
    (tmp_path / "deep.tag").write_text("s: " + "(S " * 100_000)
    (tmp_path / "deep.fcfg").write_text("S" + "[f=" * 100_000 + " -> 'a'")
    (tmp_path / "deep.mrg").write_text("(S " * 100_000 + "a" + ")" * 100_000)
    (tmp_path / "deep.xml").write_text("<a>" * 100_000)
    (tmp_path / "long.txt").write_text("a " * 50_000)
    (tmp_path / "wraps.tag").write_text("e: (S ε)\nw: (S 'a' (S S*) 'a')\nl: (S 'a' (S S*))")
    with (
        zipfile.ZipFile(tmp_path / "bomb.zip", "w", zipfile.ZIP_DEFLATED) as archive,
        archive.open("a.mrg", "w") as member,
    ):
        for _ in range(300):
            member.write(bytes(1 << 20))
    (tmp_path / "bomb.tagmodel").hardlink_to(tmp_path / "bomb.zip")
    header = tarfile.TarInfo("a.mrg")
    header.size = 1 << 32
    (tmp_path / "bomb.tar").write_bytes(header.tobuf() + bytes(1024))
    (tmp_path / "endless.tag").symlink_to("/dev/zero")
    cases = {
        "check deep.tag": "5,000 nodes deep",
        "check deep.fcfg": "nests its values too deeply",
        "check endless.tag": "over 256 MiB",
        "check bomb.tagmodel": "unpacks to over 256 MiB",
        "extract deep.mrg": "nest over 300",
        "extract deep.xml": "nest over 300",
        "extract bomb.zip --split all": "over 100 times its size",
        "extract bomb.tar --split all": "over 100 times its size",
        "parse -g wraps.tag -i long.txt": "40000 words",
        "parse -g wraps.tag -i /dev/zero": "10,000,000 characters",
        "parse -g wraps.tag --max-time 0.1" + " a" * 300: "time limit",
        "parse -g wraps.tag --max-memory 5" + " a" * 300: "memory limit",
    }
    script = f"""
import os, resource, sys
from nltk_tag.cli import main
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + (600 << 20),) * 2)
def run(command):
    sys.argv[1:] = command.split()
    try:
        main()
    except SystemExit as end:
        print("exit", end.code, file=sys.stderr)
for command in {list(cases)!r}:
    run(command)
closed, open_end = os.pipe()
os.close(closed)
os.dup2(open_end, 1)
run("generate -g en -n 10000")
"""
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    done = subprocess.run(
        [sys.executable, "-c", script],
        cwd=tmp_path,
        env=environment,
        capture_output=True,
        text=True,
        timeout=120,
    )
    *messages, last = done.stderr.split("exit 2\n")
    assert [cause in own for cause, own in zip(cases.values(), messages, strict=True)] == [
        True
    ] * len(cases), done.stderr
    assert (last, done.returncode) == ("exit 0\n", 0)
