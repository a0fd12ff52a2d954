import copy
import json
import pickle

import pytest

from engine import InputError, Note
from engine.model.notes import danger, gravest_first, info, notes_dict, warning

NOTE = warning("too-nervous", "It costs $5.", "max_kp", "Set $max_kp to 3.")


def test_a_note_is_its_text_in_pythons_terms():
    assert NOTE == "It costs $5. Set `max_kp` to 3."
    assert json.loads(json.dumps(NOTE)) == NOTE
    assert NOTE.labelled(str.upper) == "Warning: It costs $5. Set MAX_KP to 3."
    with pytest.raises(AttributeError):
        NOTE.level = "info"


@pytest.mark.parametrize("message", [NOTE, InputError("scan", "No scan.", "Set $scan.")])
def test_a_copy_or_a_subject_keeps_the_parts(message):
    for other in (copy.deepcopy(message), pickle.loads(pickle.dumps(message))):
        assert (type(other), vars(other), str(other)) == (
            type(message),
            vars(message),
            str(message),
        )
    assert message.about("Loop 2").worded(str.upper) == f"Loop 2: {message.worded(str.upper)}"


def test_the_gravest_come_first_and_once():
    notes = [info("a", "1"), NOTE, danger("b", "2"), info("c", "3"), NOTE]
    assert [note.code for note in gravest_first(notes)] == ["b", "too-nervous", "a", "c"]
    content = notes_dict(notes)
    assert content["notes"] == [message["text"] for message in content["messages"]]
    assert content["messages"][0] == {"code": "b", "level": "danger", "text": "2", "field": None}
    assert not any(isinstance(text, Note) for text in content["notes"])
