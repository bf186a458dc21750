"""A report replaces an untouched report, and nothing else."""

import docx
import pytest

import zonemodel
from tests import office
from tests.word.reading import everything
from zonemodel.word import contents, seal


@pytest.fixture
def made(cli, radial):
    cli("report", radial)
    return radial.with_name("plant-report.docx")


def test_an_untouched_report_is_replaced_and_the_workbook_is_not_written(cli, radial, made):
    before = radial.read_bytes()
    cli("report", radial, "--set", "Currency=CHF")
    assert "CHF" in everything(made)
    assert radial.read_bytes() == before
    assert sorted(each.name for each in made.parent.iterdir()) == ["plant-report.docx", "plant.xlsx"]


def edit_keeping_the_properties(path):
    document = docx.Document(path)
    document.add_paragraph("Checked on site.")
    document.save(path)


def change_a_picture(path):
    office.pack(path, office.parts(path) | {"word/media/image1.png": b"a photograph"})


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (edit_keeping_the_properties, "has been edited"),
        (change_a_picture, "has been edited"),
        (lambda path: docx.Document().save(path), "is not a report"),
        (lambda path: path.write_text("notes"), "is not a report"),
        (lambda path: path.write_bytes(path.read_bytes()[:5000]), "is not a report"),
        (lambda path: path.with_name("~$ant-report.docx").touch(), "is open in Word"),
    ],
)
def test_any_other_file_is_left_as_it_is(cli, radial, made, change, reason):
    change(made)
    before = made.read_bytes()
    assert reason in cli("report", radial, status=1).err
    assert made.read_bytes() == before


def test_an_edit_while_the_report_is_worked_out_is_kept(cli, radial, made, monkeypatch):
    gather = contents.gather
    monkeypatch.setattr(
        contents, "gather", lambda *given: (edit_keeping_the_properties(made), gather(*given))[1]
    )
    cli("report", radial, status=1)
    assert "Checked on site." in everything(made)
    assert len(list(made.parent.iterdir())) == 2


def test_the_output_must_be_a_document_in_a_folder_that_exists(cli, radial, tmp_path):
    assert "must end in .docx" in cli("report", radial, "--output", radial, status=2).err
    assert "does not exist" in cli("report", radial, "-o", tmp_path / "no" / "a.docx", status=1).err
    with pytest.raises(zonemodel.InputError, match="no option named"):
        zonemodel.load(radial).report(tmp_path / "a.docx", "B")
    assert list(tmp_path.iterdir()) == [radial]


def test_the_first_free_name(made):
    second = made.with_name("plant-report 2.docx")
    assert seal.first_free(made, replace_own=True) == made
    assert seal.first_free(made, replace_own=False) == second
    edit_keeping_the_properties(made)
    assert seal.first_free(made, replace_own=True) == second
