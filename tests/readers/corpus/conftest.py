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
