"""The article, built from the committed tables and figures."""

import io
import re

import pytest
from helpers import ROOT, committed_run
from pypdf import PdfReader

from matinar.replication.article.build import Article
from matinar.replication.article.facts.gather import gather_facts
from matinar.replication.article.index import index
from matinar.replication.templating import number, percent

FIGURES = {
    path.stem: [str(path)] for path in ROOT.glob("figures/*.png") if "_standin" not in path.stem
}


def article(config, has_counts=True, figures=FIGURES, **frames):
    source = {"checksum": config["checksums"]["counts"], "reason": "no copy was found"}
    run = committed_run(config, has_counts, **frames)
    return Article(gather_facts(run, source, config["checksums"]["settings"]), figures, "")


def words(built):
    page = re.sub(r"<style>.*?</style>|<[^>]*>", "", built.page(), flags=re.DOTALL)
    return " ".join(page.split())


@pytest.mark.slow
def test_the_pdf_is_the_same_bytes_each_time_and_has_an_articles_length(config):
    first = article(config).pdf()
    assert first == article(config).pdf()
    pages = [page.extract_text() for page in PdfReader(io.BytesIO(first)).pages]
    before_appendix = next(k for k, text in enumerate(pages) if "Every claim, with" in text)
    assert 10 <= before_appendix <= 14 and "2605.30958" in "".join(pages)
    assert all(part in pages[0] for part in ("The theory", "Table 1", "Table 2", "Tables 3 to 6"))


@pytest.mark.slow
def test_the_committed_summary_is_that_of_the_committed_tables(config):
    assert article(config).summary() == (ROOT / "results/replication.md").read_text("utf-8")


@pytest.mark.slow
def test_the_page_loads_nothing(config):
    page = article(config).page()
    assert "default-src 'none'" in page and "<math" in page and "<script" not in page
    assert set(re.findall(r'src="(\w+):', page)) == {"data"}
    files = re.findall(r'href="([\w/]+\.\w+)"', page)
    assert "article.pdf" in files and all((ROOT / "results" / file).exists() for file in files)


@pytest.mark.slow
def test_sentences_change_with_the_results(config):
    run = committed_run(config)
    rivals = run["nsw_comparison"].model != "MAT-INAR(2)"
    other = {
        "nsw_rolling": run["nsw_rolling"].assign(difference=1.0, p_adjusted=0.001),
        "nsw_comparison": run["nsw_comparison"].assign(mspe=10.0 + 5 * rivals),
        "experiment_means": run["experiment_means"].assign(matches=True),
        "experiment_shapes": run["experiment_shapes"].assign(correct=1.0),
    }
    usual, changed = words(article(config)), words(article(config, **other))
    for finding in (
        "replicates only in part",
        "no clear advantage over its rivals",
        "differences between them vanish",
        "appears not to be the one",
        "IC1 fails on long",
    ):
        assert finding in usual and finding not in changed
    assert "the model forecasts better than its rivals." in changed


@pytest.mark.slow
def test_a_reduced_run_or_one_without_counts_claims_no_more_than_it_has(config):
    reduced = words(article(config | {"replications": 8}))
    assert "reduced run of 8" in reduced
    assert not re.search("says, but|The best match|estimators behave as", reduced)
    no_map = {name: files for name, files in FIGURES.items() if name != "figureG1"}
    empty = {
        name: committed_run(config)[name][:0]
        for name in ("experiment_placebo", "experiment_panels")
    }
    stand_in = words(article(config, False, no_map, **empty))
    assert "simulated stand-in" in stand_in and "estimators work as its theory says" in stand_in
    assert not re.search(
        "only in part|models vanish|appears not to be|effect remains far", stand_in
    )


@pytest.mark.slow
def test_a_users_labels_stay_text(config):
    label = '#panic("x") <b>$a$ *b* \\ @ref "'
    means = committed_run(config)["experiment_means"].assign(column=label)
    page = article(config, experiment_means=means).page()
    assert page.count("#panic(") >= 3 and "<b>$a$" not in page


def test_a_missing_number_stops_the_build_and_a_small_share_is_not_zero():
    with pytest.raises(ValueError):
        number(float("nan"))
    assert [percent(share) for share in (0, 0.002, 0.999, 1)] == ["0%", "0.2%", "99.9%", "100%"]


def test_the_index_links_to_every_committed_table_and_to_nothing_else(config):
    folder = ROOT / "results/tables"
    page = index(config, "", folder, folder)
    ignored = re.compile(r"_standin|^experiment_.*\.(md|tex)$|^README")
    committed = {path.name for path in folder.iterdir() if not ignored.search(path.name)}
    assert set(re.findall(r"\]\((\w+\.\w+)\)", page)) == committed
    assert page == (folder / "README.md").read_text("utf-8")
