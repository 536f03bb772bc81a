"""JUnit XML, as CI servers read it."""

from collections.abc import Sequence
from xml.etree import ElementTree

from budgeted_verify.audit.findings import Check
from budgeted_verify.reports import printable


def junit_xml(suite_name: str, checks: Sequence[Check]) -> str:
    outcomes = [check.outcome for check in checks]
    counts = {
        "tests": str(len(checks)),
        "failures": str(outcomes.count("failure")),
        "errors": "0",
        "skipped": str(outcomes.count("skipped")),
    }
    root = ElementTree.Element("testsuites", counts)
    suite = ElementTree.SubElement(root, "testsuite", counts, name=printable(suite_name))
    for name, outcome, message, details in checks:
        case = ElementTree.SubElement(
            suite, "testcase", classname=printable(suite_name), name=printable(name)
        )
        if outcome != "passed":
            node = ElementTree.SubElement(case, outcome, message=printable(message))
            node.text = printable(details)
    ElementTree.indent(root)
    return ElementTree.tostring(root, "unicode", xml_declaration=True) + "\n"
