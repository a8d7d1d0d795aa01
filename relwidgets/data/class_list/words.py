"""What a cell of a class list is: a heading, a title, an ID or a name."""

import re
import unicodedata

from relwidgets.data.tables.delimited import is_comment

_ROLES = {
    "name": "name|names|full name|fullname|name in full|display name|sortable name|student|students|pupil"
    "|participant|participants|candidate|learner|member|members|person|studierende|studierender|studenten"
    "|teilnehmer|teilnehmende|vollstandiger name|nom|noms|nom complet|etudiant|etudiants|eleve|nombre"
    "|nombres|nombre completo|alumno|alumnos|estudiante|nome|nome completo|aluno|studente|naam|namn|navn"
    "|nimi|фио|ф и о|студент|студенты|обучающиися|піб|姓名|氏名|名前",
    "given": "first|first name|first names|firstname|given|given name|given names|forename|forenames|vorname"
    "|prenom|voornaam|fornamn|fornavn|etunimi|imie|jmeno|имя|ім я|名",
    "middle": "middle|middle name|middle names|patronymic|tussenvoegsel|отчество|по батькові",
    "family": "last|last name|lastname|surname|surnames|family|family name|nachname|familienname"
    "|nom de famille|apellido|apellidos|cognome|sobrenome|achternaam|efternamn|etternavn|sukunimi|nazwisko"
    "|prijmeni|фамилия|прізвище|姓",
    "id": "id|id number|id no|student id|studentid|student number|student no|student nr|sid|sis user id"
    "|user id|identifier|matriculation number|matric no|matrikelnummer|matrikelnr|matrikel nr|matricola"
    "|matricula|matricule|id nummer|registration number|reg no|roll no|roll number|candidate number"
    "|studentnummer|номер зачетки|зачетка|индивидуальныи номер|学号|学籍番号",
    "login": "username|user name|login|login id|sis login id|netid|anmeldename|логин",
    "mail": "email|e mail|mail|email address|e mail address|e mail adresse|courriel|adresse de courriel"
    "|correo|почта|адрес электроннои почты",
}
_ROLE_OF = {heading: role for role, headings in _ROLES.items() for heading in headings.split("|")}
NAME_ROLES = ("name", "given", "middle", "family")
ID_ROLES = ("id", "login", "mail")  # the best first

_NAMING = {word for heading, role in _ROLE_OF.items() if role in NAME_ROLES for word in heading.split()}
_JOINING = {"s", "of", "the", "and", "und", "et", "y", "i", "и", "des", "der", "du", "студента"}
# Words that are nobody's name. "List" and "Class" alone are surnames.
_TITLE = re.compile(
    r"\b(class ?list|(student|name|mailing) list|list of|roster|students|participants|semester|course|module"
    r"|lecturer|instructor|tutorial|cohort|group|section|total|exported|generated|printed|university"
    r"|faculty|department|engineering|reliability|structural|attendance|report|teilnehmerliste|gruppe|groupe|grupo"
    r"|liste d\w*|lista de|список|группа|группы|курс|семестр|итого|всего)\b|^(class|year|term|page) \w{1,3}$"
)
_YEAR_OR_CODE = re.compile(r"\b(19|20)\d\d\b|\b[A-Z]{2,5}[ -]?\d{3,4}\b")
_RULE = re.compile(r"[-=_*~—– ]{3,}|```\w*")
_SUM = re.compile(r"(grand )?(totals?|average|summe|gesamt|итого|всего)( \d+)*")
_MAIL = re.compile(r"[^\s@<>]+@[^\s@<>]+\.[^\s@<>]+")
_CODE = re.compile(r"[\w./-]*\d[\w./-]*|[\d ,.%/:-]+")
# Rows of Canvas's gradebook that are no students.
_NOT_ENROLLED = {"points possible", "student test", "test student"}


def folded(text: str) -> str:
    """Only the words, in lower case and without accents."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    return " ".join(re.findall(r"[^\W_]+", "".join(c for c in letters if not unicodedata.combining(c))))


def role_of(heading: str) -> str | None:
    """What a column with this heading holds. "Student's name" and "Surname, first name" hold whole names."""
    plain = folded(re.sub(r"\(.*\)", "", heading[:100]))
    if plain in _ROLE_OF or plain in _NOT_ENROLLED:
        return _ROLE_OF.get(plain)
    owned = re.sub(r"^students? (s )?", "", plain)
    if owned in _ROLE_OF:
        return _ROLE_OF[owned]
    words = set(plain.split()) - _JOINING
    return (
        "name"
        if len(plain.split()) > 1 and words <= _NAMING and max(map(len, words), default=0) > 2
        else None
    )


def is_title(text: str, *, names_have_digits: bool) -> bool:
    """Whether this is a title, a footer or the like, where a name might have stood."""
    if is_comment(text) or _RULE.fullmatch(text) or text.endswith(":") or _TITLE.search(folded(text)):
        return True
    return not names_have_digits and _YEAR_OR_CODE.search(text) is not None


def is_placeholder(name: str) -> bool:
    return folded(name) in _NOT_ENROLLED or _SUM.fullmatch(folded(name)) is not None


def is_mail(cell: str) -> bool:
    return len(cell) < 200 and _MAIL.fullmatch(cell) is not None


def is_code(cell: str) -> bool:
    """An ID, an address or a number: anything but words."""
    return is_mail(cell) or (len(cell) < 200 and _CODE.fullmatch(cell) is not None)
