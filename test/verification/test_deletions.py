"""The list of terms to delete keeps up with the code."""

from deletions import ROOT, TERMS


def test_each_term_is_written_just_once():
    for file, terms in TERMS.items():
        source = (ROOT / 'rlp_nav/core' / file).read_text()
        assert {term: source.count(term) for term, _ in terms} == {term: 1 for term, _ in terms}
