"""Small models of what Canvas, Moodle and Blackboard export, and of what each does with an import.

Students are numbered from 1. The rules are those of the platforms' source code, or for Blackboard of its manual.
"""

import csv
import io
import re
import zipfile

from classes import table_in, zipped


def as_csv(rows, **options):
    text = io.StringIO()
    csv.writer(text, **options).writerows(rows)
    return text.getvalue()


class Platform:
    """`marks` has the assignment's marks, out of `most`, and `uploads` each student's files in the order they came."""

    most = 20

    def __init__(self, size):
        self.students = range(1, size + 1)
        self.marks, self.comments, self.uploads, self.pages, self.clock = {}, {}, {}, {}, 0

    def hand_in(self, student, name, content, late=False):
        self.clock += 1
        self.uploads.setdefault(student, []).append((self.clock, name, content, late))

    def set_mark(self, student, mark):
        self.marks[student] = mark

    def shown(self, student):
        return f"{self.marks[student]:.2f}" if student in self.marks else ""

    def archive(self):
        return zipped({self.path(s, *files[-1]): files[-1][2] for s, files in self.uploads.items()})


class Canvas(Platform):
    """It stores whatever a Notes column holds, and an empty cell takes a mark away."""

    def __init__(self, size):
        super().__init__(size)
        self.notes = {1: "+1 day", 2: "Front row"}

    def id(self, student):
        return f"100{student}"

    def export(self):
        header = ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", "Notes", "Weibull HW (90201)"]
        rows = [
            [f"Example, N{s}", self.id(s), f"0073{s}", f"ex{s}", "S1", self.notes.get(s, ""), self.shown(s)]
            for s in self.students
        ]
        return as_csv([header, ["    Points Possible", *[""] * 5, "20.00"], *rows]).encode()

    def path(self, student, clock, name, _, late):
        return f"examplen{student}_{'LATE_' * late}{self.id(student)}_{8800 + clock}_{name}"

    def upload(self, folder, said):
        header, _, *rows = table_in((folder / "gradebook.csv").read_text("utf-8"))
        assert header[:5] == ["Student", "ID", "SIS User ID", "SIS Login ID", "Section"]
        for row in (dict(zip(header, row, strict=True)) for row in rows):
            student = int(row["ID"]) - 1000
            if "Notes" in row:
                self.notes[student] = row["Notes"]
            self.marks.pop(student, None)
            if row["Weibull HW (90201)"]:
                self.marks[student] = float(row["Weibull HW (90201)"])


class Moodle(Platform):
    """It skips a row whose grade has been touched since the worksheet was made, unless a box is ticked."""

    most = 100
    BOX = "Allow updating records that have been modified more recently in Moodle than in the spreadsheet"

    def __init__(self, size):
        super().__init__(size)
        self.touched = {}

    def id(self, student):
        return f"550{student}"

    def set_mark(self, student, mark):
        super().set_mark(student, mark)
        self.touch(student)

    def touch(self, student):
        self.clock += 1
        self.touched[student] = self.clock

    def export(self):
        header = ["Identifier", "Full name", "Email address", "Status", "Grade", "Maximum Grade"]
        rows = [[*header, "Last modified (grade)", "Feedback comments"]]
        for s in self.students:
            status = "Submitted for grading" if s in self.uploads else "No submission"
            status += " - 2 hours late" if s in self.uploads and self.uploads[s][-1][3] else ""
            person = [f"Participant {self.id(s)}", f"N{s} Example", f"ex{s}@example.edu"]
            rows.append([*person, status, self.shown(s), "100.00", self.touched.get(s, "-"), self.comments.get(s, "")])
        return as_csv(rows).encode("utf-8-sig")

    def path(self, student, _, name, *__):
        return f"N{student} Example_{self.id(student)}_assignsubmission_file/{name}"

    def upload(self, folder, said):
        """As a teacher would who does just what `grade` said, in the order in which it said it."""
        steps = {"gradebook.csv": lambda: self.take_worksheet(folder, self.BOX in said)}
        steps["feedback.zip"] = lambda: self.take_feedback(folder)
        for name in sorted(steps, key=said.index):
            steps[name]()

    def take_worksheet(self, folder, is_ticked):
        header, *rows = table_in((folder / "gradebook.csv").read_text("utf-8"))
        for row in (dict(zip(header, row, strict=True)) for row in rows):
            student = int(row["Identifier"].removeprefix("Participant ")) - 5500
            if not is_ticked and self.touched.get(student, 0) > int(row["Last modified (grade)"].strip("-") or 0):
                continue
            if row["Grade"] and 0 <= float(row["Grade"]) <= self.most:
                self.set_mark(student, float(row["Grade"]))
            self.comments[student] = row["Feedback comments"]

    def take_feedback(self, folder):
        with zipfile.ZipFile(folder / "feedback.zip") as pages:
            for name in pages.namelist():
                student = int(name.split("_")[1]) - 5500
                self.pages[student] = pages.read(name).decode()
                if student not in self.touched:  # it makes the grade's record
                    self.touch(student)


class Blackboard(Platform):
    """It takes commas or tabs alone, and a column without its number never reaches the assignment."""

    COLUMN = "Weibull HW [Total Pts: 20 Score] |123456"

    def __init__(self, size):
        super().__init__(size)
        self.waiting = set()

    def id(self, student):
        return f"ex{student}"

    def hand_in(self, student, *file, **options):
        super().hand_in(student, *file, **options)
        self.waiting.add(student)

    def set_mark(self, student, mark):
        super().set_mark(student, mark)
        self.waiting.discard(student)

    def export(self):
        """One column with its comments, as a spreadsheet with semicolons has saved it."""
        rows = [["Last Name", "First Name", "Username", self.COLUMN, "Feedback to Learner", "Feedback Format"]]
        for s in self.students:
            cell = self.shown(s)
            if s in self.waiting:
                cell = f"Needs Grading({cell})" if cell else "Needs Grading"
            rows.append(["Example", f"N{s}", self.id(s), cell, self.comments.get(s, ""), ""])
        return as_csv(rows, delimiter=";").encode()

    def path(self, student, clock, name, *_):
        return f"Weibull HW_{self.id(student)}_attempt_2026-12-01-10-{clock:02}-00_{name}"

    def upload(self, folder, said):
        header, *rows = table_in((folder / "gradebook.csv").read_text("utf-8"))
        for row in (dict(zip(header, row, strict=True)) for row in rows):
            student = int(row["Username"].removeprefix("ex"))
            if re.fullmatch(r"[\d.]+", row[self.COLUMN]):
                self.set_mark(student, float(row[self.COLUMN]))
            self.comments[student] = row["Feedback to Learner"]


MODELS = {"canvas": Canvas, "moodle": Moodle, "blackboard": Blackboard}
