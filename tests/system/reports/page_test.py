"""report.html in headless Chromium."""
import json
import unittest
import xml.etree.ElementTree as xml

from selenium.webdriver import ActionChains
from selenium.webdriver.common.by import By
from selenium.webdriver.support.ui import Select, WebDriverWait

from support import AWKWARD_FAMILY_SHOWN, AWKWARD_OUTPUT, BIN, FolderTest, batch, call, open_browser


class Page(FolderTest):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.awkward = cls.awkward_campaign()
        cls.large = cls.folder / "large"
        call(BIN / "synthetic_campaign", cls.large, 60, 3, 2, check=True)
        cls.browser = open_browser(cls.folder)
        cls.addClassCleanup(cls.browser.quit)

    def tearDown(self):
        self.assertEqual(self.browser.get_log("browser"), [])

    def open(self, campaign):
        self.browser.get((campaign / "report.html").as_uri())

    def find(self, selector):
        return self.browser.find_element(By.CSS_SELECTOR, selector)

    def click(self, selector):
        self.browser.execute_script("arguments[0].scrollIntoView({block: 'center'})", self.find(selector))
        self.find(selector).click()

    def rows(self, selector):
        return self.browser.execute_script(
            "return [...document.querySelectorAll(arguments[0])].map(row => [...row.cells].map(cell => cell.textContent))",
            selector)

    def point_at(self, plot):
        """Moves the mouse to the first marker of the plot's last series."""
        self.browser.execute_script("arguments[0].scrollIntoView({block: 'center'})", self.find(f"#{plot}"))
        x, y = self.browser.execute_script(
            "const path = [...document.querySelectorAll(arguments[0])].at(-1);"
            "const point = path.getPointAtLength(0).matrixTransform(path.getScreenCTM()); return [point.x, point.y]",
            f"#{plot} path[fill-opacity][d*=m]")
        actions = ActionChains(self.browser, duration=0)
        actions.w3c_actions.pointer_action.move_to_location(round(x), round(y))
        actions.perform()

    def test_its_figures_are_those_of_the_json_report(self):
        arguments = ["report", self.large, "--cutoff", 100, "--portfolio", "solver3+solver1", "--published"]
        report = json.loads(batch(*arguments, "--format=json"))
        (self.folder / "report.html").write_text(batch(*arguments, "--format=html"))
        self.open(self.folder)

        scores = self.rows("#scores tbody tr")
        for row, solver in zip(scores, report["solvers"] + [report["virtual_best"]], strict=True):
            self.assertEqual(float(row[1]), solver["solved"])
            self.assertAlmostEqual(float(row[3]), solver["par2_s"], delta=0.001)
            if "alone" in solver:
                self.assertEqual([int(row[4]), int(row[-3])], [solver["alone"], solver["unchecked"]])
                self.assertAlmostEqual(float(row[-2].replace(",", "")), solver["common_total_s"], delta=0.001)
                self.assertAlmostEqual(float(row[-1]), solver["common_geomean_s"], delta=0.001)
        for row, family in zip(self.rows("tr.family"), report["families"], strict=True):
            paper = family["published"]
            self.assertEqual([row[0], *(float(cell.replace(",", "")) for cell in row[1:-1]), row[-1]],
                             [family["family"], family["instances"], *family["solved"].values(), paper["instances"],
                              *paper["solved"].values(), ", ".join(paper["differs_in"])])

    def test_shows_estimates_strategies_objectives_and_hosts(self):
        arguments = ["report", self.large, "--estimate", "--checked-only"]
        report = json.loads(batch(*arguments, "--format=json"))
        (self.folder / "report.html").write_text(batch(*arguments, "--format=html"))
        self.open(self.folder)
        first = report["solvers"][0]
        self.assertGreater(first["unchecked"], 0)
        self.assertEqual(int(self.rows("#scores tbody tr")[0][-3]), first["unchecked"])
        count, margin = map(int, self.rows("#estimate tbody tr")[-1][5].split(" ± "))
        expected = report["estimate"]["total"]["solved"]["solver1"]
        self.assertAlmostEqual(count, expected["estimate"], delta=0.5)
        self.assertAlmostEqual(margin, expected["margin"], delta=1.5)
        self.assertEqual(int(self.rows("#objectives tbody tr")[0][2]), first["objective"]["best"])
        self.assertEqual([int(row[1]) for row in self.rows("#hosts tbody tr")], [host["runs"] for host in report["hosts"]])
        wins = [int(cell) for cell in self.rows("#strategies tr.total")[0][1:]]
        self.assertEqual([wins[0], sum(wins[1:]), len(wins)], [first["runs"]["sat"], first["runs"]["sat"], 3])
        self.find("#search").send_keys("VeryMax/ITS")
        self.assertEqual([row[0] for row in self.rows("#strategies tbody tr")], ["QF_NIA/20170427-VeryMax/ITS", "Total"])

    def test_drills_down_to_a_reason_that_stays_text(self):
        self.open(self.awkward)
        self.assertEqual(self.find(".card h2").text, "1 wrong answer")
        self.assertEqual(self.find("tr.family button").text, AWKWARD_FAMILY_SHOWN)
        self.click("tr.family button")
        self.assertEqual([(row[0], row[3]) for row in self.rows("tr.instance")], [("a.smt2", "crash"), ("b.smt2", "wrong")])
        self.click("tr.instance button")
        self.assertIn(AWKWARD_OUTPUT, self.find("tr.details").text)
        self.assertEqual(self.browser.find_elements(By.TAG_NAME, "b"), [])
        self.click("tr.family button")
        self.assertEqual(self.rows("tr.instance, tr.details"), [])

    def test_searches_and_filters(self):
        self.open(self.awkward)
        for text, found in [("WISA", ["c.smt2"]), ("no memory", ["a.smt2"]), ("absent", [])]:
            self.find("#search").send_keys(text)
            self.assertEqual([row[0] for row in self.rows("tr.instance")], found)
            self.click("#clear")
        Select(self.find("#outcome")).select_by_visible_text("Solved only by good")
        self.assertEqual(self.find("#selected").text, "2 of 3 instances")
        self.assertEqual([row[1] for row in self.rows("#scores tbody tr")], ["2", "0", "2"])

    def test_a_point_names_its_instance_and_opens_it(self):
        self.open(self.large)
        Select(self.find("#scatter-y")).select_by_visible_text("solver3")
        for plot in ["cactus", "scatter"]:
            self.point_at(plot)
            self.assertRegex(self.find("#tooltip").text, r"^QF_.*\.smt2\n")
        tooltip = self.find("#tooltip").text
        self.assertIn("solver3: ", tooltip)
        ActionChains(self.browser).click().perform()
        self.assertTrue(self.find("tr.details").text.startswith(tooltip.split("\n")[0]))

    def test_shows_a_long_family_in_parts(self):
        self.open(self.large)
        self.find("#search").send_keys("VeryMax/ITS")
        self.click("tr.family button")
        self.click("tr.more button")
        self.click("tr.more button")
        self.assertEqual(len({row[0] for row in self.rows("tr.instance")}), 207)

    def test_follows_the_theme_and_saves_plots_for_paper(self):
        for theme, paper in [("light", "#ffffff"), ("dark", "#1b1f26")]:
            self.browser.execute_cdp_cmd("Emulation.setEmulatedMedia",
                                         {"features": [{"name": "prefers-color-scheme", "value": theme}]})
            self.open(self.large)
            self.assertEqual(self.find("#cactus rect").get_attribute("fill"), paper)
        for plot in ["cactus", "scatter"]:
            self.click(f"#save-{plot}")
            path = self.folder / f"{plot}.svg"
            WebDriverWait(self.browser, 60, 0.05).until(lambda _: path.exists() and path.stat().st_size > 0)
            picture = xml.parse(path).getroot()
            self.assertEqual(picture.find("{http://www.w3.org/2000/svg}rect").get("fill"), "#ffffff")
            self.assertIn("solver2", "".join(picture.itertext()))
        self.click("#theme")
        self.assertEqual(self.find("#cactus rect").get_attribute("fill"), "#ffffff")

    def test_opens_before_any_run_has_finished(self):
        empty = self.folder / "empty"
        empty.mkdir()
        (empty / "campaign.json").write_bytes((self.awkward / "campaign.json").read_bytes())
        (empty / "report.html").write_text(batch("report", empty, "--format=html"))
        self.open(empty)
        self.assertEqual(self.rows("#families tr.total"), [["Total", "3", "0+", "0+"]])


if __name__ == "__main__":
    unittest.main()
