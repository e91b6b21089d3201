"""The examples, and every code sample of the manual."""

import re
import unittest
from concurrent.futures import ThreadPoolExecutor

from support import BUILD, ROOT, fenced_blocks, new_directory, prefix, run, run_client

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
RUST_LIBRARY = ["--extern", f"corelax={BUILD}/libcorelax.rlib", "-L", f"dependency={BUILD}/deps"]

# A sample without a main function is a run of statements that has a new `solver` at hand.
FRAMES = {
    "c": "#include <corelax.h>\n#include <inttypes.h>\n#include <stdio.h>\n"
    "int main(void) { corelax_solver *solver = corelax_new();\n%s\nreturn corelax_free(solver); }\n",
    "cpp": "#include <corelax.hpp>\n#include <iostream>\nusing namespace corelax;\nint main() { Solver solver;\n%s}\n",
    "java": "import java.time.*; import java.util.*; import org.corelax.*;\nclass Sample {\n"
    "public static void main(String[] arguments) throws Exception { try (Solver solver = new Solver()) {\n%s}}}\n",
}


def run_sample(language: str, text: str) -> str:
    source = new_directory() / f"Sample.{language}"
    source.write_text(text if re.search(r"\bmain\(", text) else FRAMES[language] % text)
    return run_client(source)


class Manual(unittest.TestCase):
    def test_each_sample_runs_and_prints_the_text_block_that_follows_it(self) -> None:
        prefix()
        samples = []
        with ThreadPoolExecutor(2) as pool:
            for page in PAGES:
                blocks = fenced_blocks(page)
                for (language, text), following in zip(blocks, [*blocks[1:], ("", "")], strict=False):
                    if language in FRAMES:
                        samples.append((page.name, text, pool.submit(run_sample, language, text), following))
        self.assertGreater(len(samples), 10)
        for name, text, output, (language, expected) in samples:
            with self.subTest(page=name, sample=text[:60]):
                printed = output.result()
                if language == "text":
                    self.assertEqual(printed, expected)

    def test_the_rust_samples_pass_as_doctests(self) -> None:
        samples = [text for page in PAGES for language, text in fenced_blocks(page) if language.startswith("rust")]
        directory = new_directory()
        (directory / "samples.md").write_text("".join(f"```rust\n{text}```\n\n" for text in samples))
        report = run("rustdoc", "--test", "--edition=2024", *RUST_LIBRARY, "samples.md", cwd=directory)
        self.assertIn(f"ok. {len(samples)} passed", report)

    def test_links_lead_to_files_that_are_installed_too(self) -> None:
        for page in (prefix() / "share/doc/corelax").rglob("*.md"):
            for link in re.findall(r"\]\(([^):# ]+)[)#]", page.read_text()):
                with self.subTest(page=page.name, link=link):
                    self.assertTrue((page.parent / link).exists())


class Examples(unittest.TestCase):
    def test_refinement(self) -> None:
        lines = run_client(ROOT / "examples/refinement.c").splitlines()
        self.assertGreater(len(lines), 1)
        self.assertEqual(lines[-1], "shortest round trip: 46")

    def test_rostering(self) -> None:
        first, second, third = re.split(r"\n(?=\S)", run_client(ROOT / "examples/rostering.cpp"))
        self.assertIn("first plan: cost 3\n", first)
        self.assertRegex(second, r"\n  Ada   . \. \. . .\n")
        self.assertRegex(third, r"impossible\n  two by day on Wed\n  one by night on Wed\n(  \w+ is sick on Wed\n){3}$")

    def test_packages(self) -> None:
        expected = [
            "wiki: cost 43 with nginx openssl sqlite wiki",
            "wiki -sqlite: cost 109 with backup nginx openssl postgres wiki",
            "wiki shop: cost 161 with apache backup openssl postgres shop wiki",
            "wiki shop nginx: impossible because of nginx shop and [shop needs apache, one web server]",
            "wiki in 43",
            "wiki in 50",
            "wiki in 51",
        ]
        self.assertEqual(run_client(ROOT / "examples/Packages.java").splitlines(), expected)

    def test_projects(self) -> None:
        directory = new_directory()
        run("rustc", "--edition=2024", *RUST_LIBRARY, ROOT / "examples/projects.rs", cwd=directory)
        best, *front = run("./projects", cwd=directory).splitlines()
        self.assertEqual(best, "best: profit 113 with warehouse, robots, web shop")
        points = [tuple(map(int, re.findall(r"\d+", line))) for line in front]
        self.assertEqual(points, [(113, 12), (93, 9), (66, 5), (38, 2)])
