"""Hosts that run, but cannot do the work. Each has mounts of its own, and so can be given other files."""
import os
import unittest

from cluster import NIGHTLY, ClusterTest, call, make_instances, rows, text_of, write_program

NIGHT = "nights/latest"


class SickHosts(ClusterTest):
    def mount(self, *arguments):
        call("test-host", "on", "node3", "mount", *arguments)
        self.addCleanup(call, "test-host", "on", "node3", "umount", "--lazy", os.path.abspath(arguments[-1]))

    def night(self):
        return self.exit_code(self.start(NIGHTLY, "--store", "nights", "--hosts", "node1:1,node2:1,node3:2", *self.RUN))

    def expect_out_of_service(self, cause):
        self.assertEqual(self.night(), 0, self.logs())
        self.assertEqual([row[7] for row in rows(NIGHT)], ["sat"] * self.COUNT, self.logs())
        self.assertRegex(text_of("log"), rf"node3.*out of service.*({cause})")
        self.assertIn("node3", text_of(f"{NIGHT}/report.html"))

    def test_cannot_see_the_files(self):
        self.mount("-t", "tmpfs", "empty", "set")
        self.expect_out_of_service("No such file")

    def test_has_other_bytes(self):
        make_instances(self.COUNT, "other")
        for name in os.listdir("other"):
            write_program(f"other/{name}", text_of(f"other/{name}").replace("=", "<"))
        self.mount("--bind", "other", "set")
        self.expect_out_of_service("bytes|content")

    def test_lacks_the_solver(self):
        self.mount("--bind", "/dev/null", "solver")
        self.expect_out_of_service("solver")

    def test_has_another_build(self):
        write_program("other", "#!/bin/sh\necho unknown\n")
        self.mount("--bind", "other", "solver")
        self.expect_out_of_service("build")

    def test_has_a_full_scratch_disk(self):
        call("gzip", "-r", "set")
        write_program("solver", "#!/bin/sh\nsleep 0.3\necho sat\n")
        os.mkdir("scratch")
        self.mount("-t", "tmpfs", "-o", "size=4k", "full", "scratch")
        call("test-host", "on", "node3", "sh", "-c", "head -c 4096 /dev/zero >scratch/filler")
        write_program("driver", f'#!/bin/sh\nTMPDIR="{os.getcwd()}/scratch" exec "{os.environ["LOCALSMT_BATCH"]}" "$@"\n')
        os.environ["LOCALSMT_BATCH"] = os.path.abspath("driver")
        self.expect_out_of_service("space")

    def test_fails_what_succeeds_elsewhere(self):
        write_program("solver", '#!/bin/sh\n[ "$(uname -n)" != node3 ] || kill -ILL $$\nsleep 0.5\necho sat\n')
        self.expect_out_of_service("elsewhere|other hosts")


if __name__ == "__main__":
    unittest.main()
