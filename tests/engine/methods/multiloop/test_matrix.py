import json

import numpy as np
import pytest

from engine import Plant
from engine.methods.multiloop.matrix import Matrix
from engine.methods.multiloop.pairing import check_pairing, pairing_of
from engine.methods.multiloop.reading import MatrixFile, parse_matrix, read_matrix, wood_berry
from engine.model.errors import InputError
from tests.support.matrices import FOUR, WOOD_BERRY, matrix_of, random_matrix
from tests.support.reference import SAMPLES

ENTRY = {"K": 1, "T": 2, "L": 1}


def of_gains(gains):
    return matrix_of([[(K, 10, 1) if K else 0 for K in row] for row in gains])


def with_entry(entry):
    return json.dumps({"G": [[ENTRY, entry], [0, ENTRY]]})


def test_the_example_is_wood_and_berrys_column():
    assert wood_berry() == WOOD_BERRY


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_saved_matrix_is_read_back(tmp_path, encoding):
    (path := tmp_path / "g.json").write_text(MatrixFile(FOUR, "h").text(), encoding)
    assert read_matrix(path) == MatrixFile(FOUR, "h")


@pytest.mark.parametrize("zero", [None, 0, {"K": 0}, {"K": 0, "T": 0, "L": 0}])
def test_an_entry_may_be_zero(zero):
    assert parse_matrix(with_entry(zero)).matrix.G[0][1] is None


def test_numbers_may_be_text_and_a_doubtful_comma_is_noted():
    given = parse_matrix(with_entry({"K": "-0,5", "T": "1,200", "L": 0, "a": 0.5}))
    assert given.matrix.G[0][1] == Plant(-0.5, 1.2, 0.5, 0)
    assert "G12: T = 1,200 was read as 1.2" in given.notes[0]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "empty"),
        ('{"G": [[1,]]', "not JSON: at line 1"),
        ("[" * 50_000, "nested too deeply"),
        ("[]", 'no "G"'),
        ('{"G": [1, 2]}', "list of rows"),
        ('{"G": [], "G": []}', "'G' twice"),
        (json.dumps({"G": [[ENTRY] * 3] * 2}), "not square: it has 2 rows, but row 1 has 3"),
        (json.dumps({"G": [[ENTRY] * 2, [ENTRY]]}), "row 2 has 1 entry"),
        (json.dumps({"G": [[ENTRY]]}), "use the main tuner"),
        (json.dumps({"G": [[ENTRY] * 5] * 5}), "got 5 x 5"),
        (with_entry(3), "G12 must be like"),
        (with_entry({"K": 1, "T": 2}), "G12: L is missing"),
        (with_entry(ENTRY | {"integrating": True}), "G12 has 'integrating'"),
        (with_entry(ENTRY | {"T": -2}), "G12: T must be above zero"),
        (with_entry(ENTRY | {"K": float("nan")}), "G12: K must be a finite"),
        (with_entry(ENTRY | {"K": 10**400}), "G12: K must be a finite"),
        (with_entry(ENTRY | {"K": True}), "G12: K must be a number"),
        (with_entry(ENTRY | {"T": 1e7}), "same unit"),
    ],
    ids=lambda value: value[:25],
)
def test_a_bad_file_gets_its_reason(text, words):
    with pytest.raises(InputError, match=words):
        parse_matrix(text)


def test_an_integrating_entry_is_refused():
    level = Plant(1, 1, L=1, integrating=True)
    with pytest.raises(InputError, match="G11 must be a plant that settles"):
        Matrix([[level, None], [None, level]])


@pytest.mark.parametrize("seed", range(12))
def test_the_relative_gains_are_bristols_in_any_units(seed):
    rng = np.random.default_rng(seed)
    K = random_matrix(rng, 2 + seed % 3).gains
    rows, columns = 10 ** rng.uniform(-12, 12, (2, len(K)))
    pairing = pairing_of(of_gains(rows[:, None] * K * columns))
    assert pairing.rga == pytest.approx(K * np.linalg.inv(K).T, abs=1e-9)
    assert pairing.niederlinski == pytest.approx(np.linalg.det(K) / K.diagonal().prod())
    if pairing.better:
        assert not pairing_of(of_gains(K).paired(pairing.better)).fault


@pytest.mark.parametrize(
    ("gains", "words"),
    [
        ([[1, 2], [2, 4]], "singular: its gains"),
        ([[0.1, 0.2, 0.3], [0.4, 0.5, 0.6], [0.7, 0.8, 0.9]], "singular"),
        ([[1, 0], [2, 0]], "output 2 moves nothing"),
        ([[0, 0], [2, 1]], "no output moves measurement 1"),
        ([[-18.9, 12.8], [-19.4, 6.6]], "Niederlinski index is -0.991.*order 2, 1"),
        ([[0, 1, 0], [0, 0, 1], [1, 0, 0]], "G11 is zero.*order 2, 3, 1"),
        ([[1, 2, 0, 0], [2, 1, 0, 0], [0, 0, 1, 2], [0, 0, 2, 1]], "-0.333.*order 2, 1, 4, 3"),
    ],
)
def test_a_singular_or_wrongly_paired_matrix_is_refused(gains, words):
    with pytest.raises(InputError, match=words):
        check_pairing(of_gains(gains))


def test_a_poor_pairing_is_noted():
    assert "order 2, 1" in check_pairing(of_gains([[1, 3], [-3, 1]])).notes[0]
    assert "relative gain of 50.3" in check_pairing(of_gains([[1, 0.99], [0.99, 1]])).notes[0]


def test_a_file_of_format_1_opens_and_a_newer_one_is_refused():
    opened = read_matrix(SAMPLES / "matrix-1.json")
    rows = (Plant(2, 10, 0.5, 1), None), (Plant(-0.5, 8, 0, 3), Plant(1.5, 6, 0, 2))
    assert (opened.matrix.G, opened.time_unit, opened.notes) == (rows, "min", ())
    with pytest.raises(InputError, match="newer MOOTuning"):
        parse_matrix(opened.text().replace('"format": 1', '"format": 2'))
