"""Usage: from_help.py man|bash NAME CLI DESCRIBE HELP_COMMAND...

Prints a program's man page or bash completion, made from its help and the parameter table.
"""

import pathlib
import re
import subprocess
import sys

SUMMARIES = {
    "warpbench": "deform volume meshes in a window",
    "warpbench-cli": "deform, check, convert and refine volume meshes",
    "warpbench-mpi": "deform and check decomposed OpenFOAM cases on a cluster",
}


def output_of(*command: str) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout


def escape(text: str) -> str:
    text = text.replace("\\", r"\e").replace("-", r"\-").replace("'", r"\(aq").replace("|", r"|\:")
    return r"\&" + re.sub(r"[^\x00-\x7f]", lambda found: rf"\[u{ord(found[0]):04X}]", text)


def entries(lines: list[str]) -> list[str]:
    """Tagged paragraphs. A tag's text follows it after two spaces, or lies deeper below it."""
    made = []
    for line in lines:
        if line.startswith("    "):
            made.append(escape(line.strip()))
        else:
            tag, *text = re.split(r"  +", line.strip())
            made += [".TP", rf"\fB{escape(tag)}\fR", *map(escape, text)]
    return made


def paragraphs(text: str) -> list[str]:
    return text.strip().split("\n\n")


def is_keys(paragraph: str) -> bool:
    return paragraph.partition("\n")[0].endswith(" keys:")


def man_page(name: str, own_help: str, keys: list[str], version: str) -> str:
    titles = ("NAME", "SYNOPSIS", "DESCRIPTION", "OPTIONS", "KEYS", "EXIT STATUS", "EXAMPLES", "SEE ALSO")
    sections: dict[str, list[str]] = {title: [] for title in titles}
    sections["NAME"] = [rf"{name} \- {SUMMARIES[name]}"]
    sections["SEE ALSO"] = [", ".join(rf"\fB{escape(other)}\fR(1)" for other in SUMMARIES if other != name)]
    for paragraph in paragraphs(own_help):
        head, *rest = paragraph.splitlines()
        if head.startswith("Usage:"):
            sections["SYNOPSIS"] = entries(rest or [head.removeprefix("Usage:")])
        elif head in ("Options:", "Examples:"):
            sections[head[:-1].upper()] = entries(rest)
        elif not is_keys(paragraph):
            prose, _, codes = paragraph.partition("Exit codes: ")
            sections["DESCRIPTION"] += [".PP", *map(escape, prose.splitlines())] if prose else []
            sections["EXIT STATUS"] += map(escape, codes.splitlines())
    for paragraph in keys:
        head, *rest = paragraph.splitlines()
        sections["KEYS"] += [f".SS {head.removesuffix(' keys:')}", *entries(rest)]
    lines = [f'.TH {name.upper()} 1 "" "{version}" "User Commands"', ".nh", ".ad l"]
    for title, body in sections.items():
        lines += [f".SH {title}", *body] if body else []
    return "\n".join(lines) + "\n"


def completion(name: str, own_help: str, keys: list[str], choices: str) -> str:
    usage = paragraphs(own_help)[0]
    flags = re.findall(r"^  (?:(-\w), )?(--\w+)", "\n".join([own_help, *keys]), re.MULTILINE)
    cases = (line.split(" ", 1) for line in choices.splitlines())
    values = {
        "NAME": name,
        "FUNCTION": "_" + name.replace("-", "_"),
        "COMMANDS": " ".join(re.findall(rf"{name} ([a-z]+)", usage)),
        "FLAGS": " ".join(sorted({flag for pair in flags for flag in pair if flag})),
        "CHOICES": "\n".join(f"    {flag}) words='{words}' ;;" for flag, words in cases),
    }
    template = pathlib.Path(__file__).with_name("completion.bash.in").read_text()
    return re.sub(r"@([A-Z]+)@", lambda found: values[found[1]], template)


def main(kind: str, name: str, cli: str, describe: str, *help_command: str) -> None:
    own_help = output_of(*help_command)
    keys = list(filter(is_keys, paragraphs(output_of(cli, "--help"))))
    if kind == "man":
        sys.stdout.write(man_page(name, own_help, keys, output_of(cli, "--version").strip()))
    else:
        sys.stdout.write(completion(name, own_help, keys, output_of(describe, "choices")))


if __name__ == "__main__":
    main(*sys.argv[1:])
