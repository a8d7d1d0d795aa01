"""Reading a class list as lecturers save one."""

from .grid import MAX_STUDENTS
from .reading import ClassList, read_class_list
from .students import Student

__all__ = ["MAX_STUDENTS", "ClassList", "Student", "read_class_list"]
