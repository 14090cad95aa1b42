import re
from html import unescape

import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.protocol.markup import TextFormat, as_html, surprises


def test_markdown_fits_under_the_pages_headings_and_its_links_leave_the_session_open():
    html = as_html(
        "## Risks\n\n- **none**\n\n#### More\n\n[Us](https://lab.example)", TextFormat.MARKDOWN
    )
    assert re.findall(r"<(h\d|ul|p) dir=\"auto\">", html) == ["h3", "ul", "h4", "p"]
    assert "<strong>none</strong>" in html
    assert '<a href="https://lab.example" target="_blank" rel="noopener noreferrer">' in html


def test_pasted_text_keeps_its_line_ends_and_is_not_code():
    html = as_html("Room 2\nMain Street\n\n    Indented", TextFormat.MARKDOWN)
    assert html.splitlines() == [
        '<p dir="auto">Room 2<br />',
        "Main Street</p>",
        '<p dir="auto">Indented</p>',
    ]


def test_plain_text_has_no_markup():
    assert as_html("# 1 *a* <b>\n 2.\n \n\n[x](y)", TextFormat.PLAIN) == (
        '<p class="written" dir="auto"># 1 *a* &lt;b&gt;\n2.</p>\n'
        '<p class="written" dir="auto">[x](y)</p>'
    )


def shown(text):
    return " ".join(unescape(re.sub("<[^>]*>", "", as_html(text, TextFormat.MARKDOWN))).split())


@pytest.mark.parametrize(
    "text",
    [
        "[Contact]: lab@example.org",
        "[Phone]: 555-0100",
        "Date: __/__/____",
        "Date: ___/___/20___ at __:__, or _/Jan/_",
        "(___) yes (___) no",
        "(*) needed, and so is this (*)",
        "2*3*4 trials for Hörer*innen and Leser*innen",
        "Signed by the [participant](s)",
    ],
)
def test_what_only_looks_like_markup_is_shown_as_typed(text):
    assert shown(text) == text
    assert surprises(text) == ()


def test_real_emphasis_and_references_still_work():
    html = as_html("__a__ _(b)_ **-5 dB** [c][1]\n\n[1]: https://x.example", TextFormat.MARKDOWN)
    assert "<strong>a</strong> <em>(b)</em> <strong>-5 dB</strong> " in html
    assert re.search(r'<a href="https://x.example"[^>]*>c</a>', html)


def test_addresses_without_a_scheme_leave_our_pages():
    html = as_html("[a](www.lab.example/x) [b](us@lab.example)", TextFormat.MARKDOWN)
    assert re.findall('href="(.*?)"', html) == [
        "https://www.lab.example/x",
        "mailto:us@lab.example",
    ]


def test_clauses_keep_their_numbers():
    assert re.findall(r'value="(\d)"', as_html("1. a\n3. b", TextFormat.MARKDOWN)) == ["1", "3"]
    assert "value" not in as_html("1. a\n1. b", TextFormat.MARKDOWN)


@pytest.mark.parametrize(("depth", "warned"), [(10, False), (40, True)])
def test_nothing_after_a_deep_list_vanishes(depth, warned):
    text = "".join(f"{'  ' * level}- L{level}\n" for level in range(depth)) + "\nYou may withdraw."
    assert shown(text).endswith(f"L{depth - 1} You may withdraw.")
    assert bool(surprises(text)) == warned


@pytest.mark.parametrize(
    "text",
    [
        *("|a|\n|-|\n|b|risk|", "```Risks\nnone", "> 18 years", "+ 55 48 3721"),
        *("[Us](lab.example)", r"\\server\share"),
    ],
)
def test_what_markdown_would_spoil_is_warned_of(text):
    assert len(surprises(text)) == 1


MARKS = [*"*_[]()|#>`-!<\n", "\n\n", ": ", "```", "\n|-|\n", "\n  - ", "]: https://x ", "word"]


@given(st.lists(st.sampled_from(MARKS), max_size=25))
def test_no_word_is_ever_lost(marks):
    text = "".join(f"w{n}w" if mark == "word" else mark for n, mark in enumerate(marks))
    html = as_html(text, TextFormat.MARKDOWN)
    assert [word for word in re.findall(r"w\d+w", text) if word not in html] == []


PIECES = [
    *("<script>", "<img src=x onerror=y>", "![a](https://other.example/a.png)", "\n", "\n\n"),
    *("[a](javascript:x)", "[a](JaVaScRiPt&#58;x)", "<javascript:x>", '[a](b "c\\" onclick=\\"d")'),
    *("|a|\n|-:|\n|b|\n", "```", '"', "*", "> "),
]


@given(st.lists(st.sampled_from(PIECES), max_size=8).map("".join))
def test_markdown_runs_nothing_and_loads_nothing(text):
    for tag in re.findall(r"<[^>]*>", as_html(text, TextFormat.MARKDOWN)):
        assert not re.match(r"<(script|img)", tag)
        assert 'href="javascript' not in tag.lower()
        assert set(re.findall(r' (\w+)="', tag)) <= {
            "dir",
            "href",
            "title",
            "target",
            "rel",
            "class",
        }
