"""What an experimenter should hear before volunteers come. None of it stops a study opening."""

from urllib.parse import parse_qs, urlsplit

from app.protocol.catalogue import Catalogue
from app.protocol.markup import TextFormat, surprises
from app.protocol.options import StudyOptions
from app.protocol.recruiting import PROLIFIC_COMPLETION, Recruiting
from app.store.models import Study


def before_opening(study: Study, catalogue: Catalogue) -> list[str]:
    options, cautions = study.options, []
    if not options.consent:
        cautions.append(
            "Volunteers would consent to the sample text, which no ethics committee has approved."
        )
    if not options.contact:
        cautions.append("There is no contact, so volunteers have nobody to ask.")
    cautions += about_the_settings(study)
    return cautions + [f"About the sounds: {warning}" for warning in catalogue.warnings]


def about_the_settings(study: Study) -> list[str]:
    return _about_the_texts(study.options) + _about_the_way_back(study.options)


def _about_the_texts(options: StudyOptions) -> list[str]:
    """Where Markdown would show volunteers something other than what was meant."""
    if options.text_format is TextFormat.PLAIN:
        return []
    versions = {"": options} | {f" ({tag})": texts for tag, texts in options.translations.items()}
    return [
        f"{name}{language}: {surprise}"
        for language, texts in versions.items()
        for name, text in (("Consent text", texts.consent), ("Instructions", texts.instructions))
        for surprise in surprises(text)
    ]


def _about_the_way_back(options: StudyOptions) -> list[str]:
    """Return addresses that would cost volunteers their credit or payment."""
    urls = (options.completion_url, options.screened_out_url)
    cautions = []
    if options.recruiting is not Recruiting.SONA and any(map(_is_sonas, urls)):
        cautions.append(
            "The return address is SONA's, but recruiting is not set to SONA. No survey code "
            "would be filled in, and volunteers would get no credit."
        )
    to_prolific = any(url.startswith(PROLIFIC_COMPLETION) for url in urls)
    if options.recruiting is Recruiting.SONA and to_prolific:
        cautions.append("The return address is Prolific's, but recruiting is set to SONA.")
    if options.recruiting in (Recruiting.PROLIFIC, Recruiting.SONA) and not options.completion_url:
        cautions.append(
            "There is no return address on completion, so the platform would not learn who "
            "has finished."
        )
    return cautions


def _is_sonas(url: str) -> bool:
    parts = urlsplit(url.lower())
    has_code = "survey_code" in parse_qs(parts.query, keep_blank_values=True)
    return has_code or parts.path.endswith("webstudy_credit.aspx")
