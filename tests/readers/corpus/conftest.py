import pytest

from crossnym.languages import language
from crossnym.readers.corpus.documents import prepare
from crossnym.readers.corpus.file_reader import FileReader
from crossnym.readers.corpus.listing import list_local
from crossnym.readers.corpus.records import Reading
from crossnym.settings.corpus import CorpusSettings


@pytest.fixture
def read(tmp_path):
    """Write a file, and return what is made of each of its records."""

    def documents(name, content, code="en", **settings):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        reading = Reading(language(code), CorpusSettings(**settings), "source.")
        [file] = list_local(str(path)).files
        return [prepare(record, reading) for record in FileReader(file, reading).local()]

    return documents


@pytest.fixture
def read_folder(tmp_path):
    """Write files, and return the documents of the folder that holds them."""

    def documents(files):
        for name, content in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_bytes(content)
        reading = Reading(language("en"), CorpusSettings())
        readers = (FileReader(file, reading) for file in list_local(str(tmp_path)).files)
        return [prepare(record, reading) for reader in readers for record in reader.local()]

    return documents
