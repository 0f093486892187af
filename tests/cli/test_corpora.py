import json
import os
import signal
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import count, cycle, islice

import pytest

from nltk_tag.cli.workers import in_batches

SENTENCES = ["Muriel wins", "wins Muriel", "Srini bought a book", "he hopes that Muriel wins"]
PARSE = "parse", "-g", "en", "-f", "jsonl", "--no-explain"


def corpus(folder, files, lines):
    for number in range(files):
        text = "\n".join(islice(cycle(SENTENCES), number, number + lines))
        (folder / f"{number}.txt").write_text(text)
        yield from ("-i", folder / f"{number}.txt")


def shards(folder):
    return {each.name: each.read_text() for each in folder.iterdir()}


def test_two_jobs_give_what_one_does(run, tmp_path, samples):
    inputs = list(corpus(tmp_path, 2, 300))
    one = run(*PARSE, *inputs)
    assert [json.loads(line)["sentence"] for line in one.out.splitlines()] == list(range(1, 601))
    assert run(*PARSE, *inputs, "--jobs", 2) == one
    scores = [
        run("evaluate", samples / "ancora.xml", "--gold-words", "-j", n).out.split("\n\n")[0]
        for n in (1, 2)
    ]
    assert scores[0] == scores[1] and "all" in scores[0]


@pytest.mark.parametrize("jobs", [1, 2])
def test_little_is_read_ahead(jobs):
    numbers = count()
    assert list(islice(in_batches(sum, numbers, jobs, 2), 3)) == [1, 5, 9]
    assert next(numbers) <= 20


def test_threads_share_the_model(es):
    sentences = [
        "La niña que vimos ayer lee un libro en casa .".split()[: n % 11 + 1] for n in range(88)
    ]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(es.parse_one, sentences)) == list(map(es.parse_one, sentences))


def test_a_rerun_skips_finished_shards(run, tmp_path):
    arguments = *PARSE, *corpus(tmp_path, 3, 4), "--shards", tmp_path / "out"
    assert run(*arguments).code == 1
    whole = shards(tmp_path / "out")
    assert whole["1.txt.jsonl"] == run(*PARSE, "-i", tmp_path / "1.txt").out
    (tmp_path / "out" / "1.txt.jsonl").unlink()
    assert "Skipping 2" in run(*arguments).err and shards(tmp_path / "out") == whole
    assert "other options" in run(*arguments, "--count").err


def test_a_cluster_survives_a_killed_worker(run, tmp_path):
    distributed = pytest.importorskip("distributed")
    arguments = *PARSE, *corpus(tmp_path, 4, 400), "--shards"
    run(*arguments, tmp_path / "alone")
    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with distributed.LocalCluster(n_workers=2, **options) as cluster:
        victim = cluster.workers[0].pid

        def kill_midway():
            deadline = time.monotonic() + 60
            while time.monotonic() < deadline and len(list(tmp_path.glob("spread/.*.part"))) < 2:
                time.sleep(0.002)
            os.kill(victim, signal.SIGKILL)

        killer = threading.Thread(target=kill_midway)
        killer.start()
        result = run(*arguments, tmp_path / "spread", "--scheduler", cluster.scheduler_address)
        killer.join()
        assert result.code == 1 and result.err.count("no parse") == 400
        assert shards(tmp_path / "spread") == shards(tmp_path / "alone")
        again = run(*arguments, tmp_path / "spread", "--scheduler", cluster.scheduler_address)
        assert "Skipping 4" in again.err


def test_evaluate_splits_an_english_treebanks_text_as_english(run, tmp_path):
    treebank, grammar = tmp_path / "gold.mrg", tmp_path / "g.tag"
    treebank.write_text(
        "(S (NP (NP (NNP Ann) (POS 's)) (NN dog)) (VP (VBZ does) (RB n't) (VP (VB bark))) (. .))"
    )
    assert run("extract", treebank, "-o", grammar).code == 0
    scores = json.loads(run("evaluate", treebank, "-g", grammar, "--json").out)
    assert scores["tag_accuracy"] == scores["coverage"] == 1
