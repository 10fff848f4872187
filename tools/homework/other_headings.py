"""Recognise a line of headings in languages whose columns the reader cannot name."""

import re
import unicodedata

# Words for a name, a surname, a student or a student's number.
NOUNS = """
    nachname vorname familienname namen teilnehmer teilnehmende studierende
    naam voornaam achternaam namn förnamn efternamn navn fornavn etternavn efternavn
    nimi etunimi sukunimi eesnimi perekonnanimi vardas pavardė vārds uzvārds
    nom noms prénom prénoms étudiant étudiante étudiants élève élèves
    nombre nombres apellido apellidos alumno alumnos estudiante estudiantes cognoms
    nome nomes sobrenome apelido aluno alunos estudante cognome nominativo studente
    nume numele prenume prenumele imię imiona nazwisko meno priezvisko priimek
    név neve vezetéknév keresztnév ad adı adi soyad soyadı soyadi isim soyisim öğrenci
    nama mahasiswa họ tên jina pangalan
    όνομα επώνυμο ονοματεπώνυμο имя фамилия отчество фио студент фамилија
    ім'я прізвище піб име презиме שם משפחה اسم الاسم الطالب اللقب
    नाम নাম ชื่อ นามสกุล 姓名 名字 学生 學生 学生姓名 學生姓名 姓 名 氏名 名前 이름 성명
    matrikelnummer matricule matrícula matricola 学号 學號 学籍番号 학번
"""
# Words that join or qualify them, as in "Nom et prénom" and "Nombre completo".
LINKS = """
    und vor en et de du famille y del e do i a și ve và и και
    complet completo teljes lengkap מלא פרטי الكامل
"""


def plain(heading: str) -> str:
    """A heading in lower case, without accents, spaces or punctuation."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFD", heading))).lower()


_NOUNS, _LINKS = (set(map(plain, words.split())) for words in (NOUNS, LINKS))


def is_heading(cell: str) -> bool:
    """Whether a cell says "name" or the like, and nothing else."""
    parts = re.split(r"[\s/_-]+|\b[lL]['’]|\(s\)", cell)
    words = set(map(plain, parts)) - _LINKS - {""}
    return bool(words) and words <= _NOUNS
