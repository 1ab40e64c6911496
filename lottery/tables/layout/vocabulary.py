"""The words by which headers, totals and notes are known. All are compared without case or accents."""

import re
import unicodedata

from lottery.tables.numerals import YEAR, is_year

_WORD = re.compile(r"[^\W\d_]+|%")
_CAMEL_CASE = re.compile(r"(?<=[a-z])(?=[A-Z])")


def folded(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text.casefold())
    marks = [char for char in set(letters) if unicodedata.combining(char)]
    return letters.translate(dict.fromkeys(map(ord, marks))) if marks else letters


def words(text: str) -> list[str]:
    return _WORD.findall(folded(_CAMEL_CASE.sub(" ", text[:500])))


def _set(text: str) -> frozenset[str]:
    return frozenset(folded(text).split())


NAME = _set("name names nom nombre nome naam navn namn nimi nazwa název názov név nume naziv ime название όνομα")
UNIT = NAME | _set("""
    unit units state states party parties country countries county counties district districts region regions
    province provinces constituency municipality city town territory list member nation ward department label
    entity canton candidate group team school faculty borough precinct division organisation organization
    land länder bundesland partei kreis landkreis wahlkreis gemeinde kanton bezirk staat liste stadt bezeichnung
    gebiet état pays parti département commune circonscription ville libellé estado país partido provincia
    municipio comunidad distrito lista uf região concelho stato paese partito regione comune partij provincie
    gemeente lijst kommun kommune län fylke puolue kunta maakunta partia województwo powiat gmina okręg kraj
    strana okres obec megye párt județ partid регион область партия страна περιφέρεια κόμμα
""")
GIVEN_NAME = _set("first given forename firstname vorname prénom voornaam förnamn fornavn etunimi imię jméno имя")
PERSON = _set("""
    surname lastname fullname username entrant applicant participant child pupil student person attendee
    employee nachname familienname teilnehmer bewerber apellido apellidos cognome sobrenome achternaam efternamn
    etternavn sukunimi nazwisko příjmení фамилия фио 氏名 名前 姓名 이름 성명 الاسم שם
""") | (GIVEN_NAME - {"first", "given"})
_BESIDE_A_NAME = _set("first given last family full middle your of the s and y et und e complet completo address")
POPULATION = _set("""
    population populations pop popn inhabitants residents people persons votes vote voters electors electorate
    weight weights einwohner einwohnerzahl einwohnerinnen bevölkerung bevoelkerung wohnbevölkerung stimmen
    stimmenzahl zweitstimmen erststimmen wahlberechtigte gewicht habitants voix suffrages poids électeurs
    población habitantes votos peso população eleitores popolazione abitanti voti bevolking inwoners
    inwonertal stemmen befolkning folkmängd invånare indbyggere innbyggere folketal röster stemmer vikt vægt
    väkiluku väestö asukasluku äänet ludność mieszkańcy mieszkańców głosy głosów waga obyvatel obyvatelstvo
    obyvateľov hlasy hlasů népesség lakosság szavazat szavazatok populație populația voturi stanovništvo
    glasovi nüfus население голоса населення πληθυσμός ψήφοι
""")
POPULATION |= _set("tickets entries chances lose lots billets boletos biglietti loten")
COUNT = _set("""
    count size total shares members students pupils employees staff households enrolment enrollment headcount
    enrolled estimate census anzahl mitglieder effectif effectifs cantidad aantal antal liczba počet
""")
# These show that a row is a header, but not which column to take.
QUANTITY = (
    POPULATION
    | COUNT
    | _set("""
    number value amount share score points zahl wert anteil valeur valor valore numero
""")
)
DERIVED = _set("% percent percentage pct share density change growth rank per prozent anteil dichte densité")
SEATS = _set("seats seat representatives sitze mandate sièges escaños seggi zetels assentos mandaty")
CODE = _set("id code codes fips iso index idx no nr rank row unnamed abbreviation abbr schlüssel código year")
NUMBER = _set("number num no nr nummer numero")
LABEL = (CODE - NUMBER) | _set("""
    ref reference serial ticket entry badge bib pin phone telephone tel mobile cell fax ext extension zip zipcode
    postcode postal age dob born birth birthday birthdate date time timestamp grade class room flat apt apartment
    telefon telefono telefone plz postleitzahl cep alter edad idade età leeftijd ålder wiek věk возраст телефон
    jahrgang geburtsdatum geburtsjahr naissance nacimiento datum fecha matricule matricola 年齢 年龄 나이 電話番号 番号
""")
IN_PLACE_NAMES = UNIT | _set("new north south east west central upper lower san saint island islands")
OF_LISTS = _set("entries entrants participants applicants attendees members names list raffle draw lottery")
HEADCOUNT = _set("people persons residents members size households")
MINIMUM = _set("min minimum minimo lower floor mindestsitze")
MAXIMUM = _set("max maximum maximo massimo upper cap ceiling")

# Each is a word for a total, and also the name of a party or a place.
TOTAL_OR_NAME = _set("ensemble soma razem spolu zusammen somme suma")
TOTAL = TOTAL_OR_NAME | _set("""
    total totals subtotal sum totale totaal totalt totales totaux summe gesamt insgesamt gesamtsumme
    zwischensumme gesamtergebnis somma summa yhteensä ogółem celkem összesen ukupno toplam итого всего σύνολο
""")
TOTAL_COMPANIONS = (QUANTITY | TOTAL) | _set("""
    grand sub overall all of the for in valid cast resident apportionment national general geral generale de
    des du di us u s usa united eu uk units states parties countries counties districts regions provinces
""")

_NOTE_LABELS = _set("""
    source sources note notes footnote footnotes nb quelle quellen anmerkung anmerkungen hinweis stand fuente
    fuentes nota notas fonte bron källa kilde lähde źródło zdroj champ lecture date updated generated exported
""")
TITLE_LABELS = _NOTE_LABELS | SEATS | _set("table title results year version tabelle tableau tabla jahr datum")
_NO_VALUE = _set("""
    n na nan nil no none not null missing unknown unavailable tbd tba tbc pending x s k nd nc keine unbekannt
    inconnu sin
""")


def is_only(cell: str, vocabulary: frozenset[str]) -> bool:
    """Say whether a cell is made of these words alone. "District 9" is not: it may be a unit."""
    found = words(cell)
    return bool(found) and vocabulary.issuperset(found) and not any(char.isdigit() for char in cell)


def heads_units(cell: str) -> bool:
    """Say whether a cell is like "Party" or "Party name". "Country Party" may be a unit."""
    return is_only(cell, UNIT) and len(set(words(cell)) - NAME) <= 1


def heads_people(cell: str) -> bool:
    """Say whether a cell is like "Name", "Child's surname" or "Email". "Julia Child" is an entrant."""
    found = {word.removesuffix("s") if word.removesuffix("s") in PERSON else word for word in words(cell)}
    telling = NAME | PERSON | {"email", "mail", "timestamp", "id"}
    return bool(found & telling) and found <= telling | _BESIDE_A_NAME | UNIT and not re.search("[0-9@]", cell)


def is_total_label(name: str) -> bool:
    """Say whether a name can only mean a total, as "Grand total" and "TOTAL POPULATION1" do."""
    found = words(name.partition("(")[0] or name)
    if TOTAL.isdisjoint(found) or TOTAL_OR_NAME.issuperset(found) or not TOTAL_COMPANIONS.issuperset(found):
        return False
    # "Total1" has a footnote's number, but "Sum 41" is a name.
    last = name.split()[-1]
    return len(found) > 1 or not last.isdigit() or is_year(last)


def ends_as_a_total(name: str) -> bool:
    return any(last in TOTAL and last not in TOTAL_OR_NAME for last in words(name)[-1:])


def mentions(cell: str, vocabulary: frozenset[str]) -> bool:
    return not vocabulary.isdisjoint(words(cell))


def could_be_a_heading(cell: str) -> bool:
    """Tell a heading over numbers from a spoilt number, such as "n/a", "12 votes" or "?"."""
    found = words(cell)
    return is_year(cell) or (
        bool(found)
        and (found[0] not in _NO_VALUE or found[1:2] == ["of"] or cell.strip() in ("n", "N") or "_" in cell)
        and not re.match(r"\W*[0-9]", YEAR.sub("", cell, count=1))
    )


def has_note_label(text: str) -> bool:
    """Say whether text begins like "Source:"."""
    label, colon, _ = text.partition(":")
    return bool(colon) and len(found := words(label)) <= 2 and not _NOTE_LABELS.isdisjoint(found)
