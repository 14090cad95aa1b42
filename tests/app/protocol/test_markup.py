import re

from hypothesis import given
from hypothesis import strategies as st

from app.protocol.markup import TextFormat, as_html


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
