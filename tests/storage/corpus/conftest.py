import pytest

from crossnym.languages import language
from crossnym.settings.corpus import CorpusSettings
from crossnym.storage.corpus.documents import prepare
from crossnym.storage.corpus.formats import FileReader
from crossnym.storage.corpus.listing import list_local
from crossnym.storage.corpus.records import Reading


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
