from starlette.datastructures import FormData

from app.admin.refill import refilled

PAGE = """<main><form action="/to">
<fieldset><legend><h2>Factors</h2></legend>
<label><input type="checkbox" name="f" value="a" checked> a</label>
<label><input type="checkbox" name="f" value="b"> b</label></fieldset>
<fieldset><input name="off"><input type="checkbox" name="unsent" checked></fieldset>
<details><details><label for="s">Size</label><select id="s" name="s">
<option value="1">Small</option></select></details></details><input type="password" name="p">
</form><form action="/other"><input name="s" value="its own"></form></main>"""


def test_ticks_follow_what_was_sent_but_for_a_part_that_was_switched_off():
    html = refilled(PAGE, "/to", FormData([("f", "b"), ("s", "1"), ("p", "secret")]), {})
    for kept in ('value="a">', 'value="b" checked>', 'name="unsent" checked>', 'value="its own"'):
        assert kept in html
    assert "secret" not in html


def test_a_problem_takes_the_words_of_the_legend_label_and_option():
    html = refilled(PAGE, "/to", FormData(), {"f": "Too <many>.", "s": "Not “1”.", "": "No."})
    assert ">Factors: Too &lt;many&gt;.</p>" in html
    assert ">Size: Not “Small”.</p>" in html
    assert "<details open><details open>" in html
    assert html.index(">No.</p>") < html.index("<form")
