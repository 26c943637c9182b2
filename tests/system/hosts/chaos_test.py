"""One short campaign of chaos.py for each way of starting one."""
import unittest

import chaos


class Chaos(unittest.TestCase):
    def disturb(self, way):
        chaos.main(seed=chaos.WAYS.index(way), faults=1, runs=36)

    def test_sbatch_with_mpirun(self):
        self.disturb("mpirun")

    def test_sbatch_with_srun(self):
        self.disturb("srun")

    def test_without_slurm(self):
        self.disturb("campaign.sh")


if __name__ == "__main__":
    unittest.main()
