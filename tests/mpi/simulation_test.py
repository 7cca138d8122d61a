"""The simulation of many ranks, on jobs whose times can be worked out by hand."""

import unittest

from mpi_jobs import cubes_in
from simulate_ranks import Network, Task, limit_of, regrouped, simulate, tasks_of

FREE = Network(0, float("inf"))


class SimulationTest(unittest.TestCase):
    def check(self, tasks: list[Task], ranks: int, network: Network, seconds: float,
              limit: str) -> None:
        predicted = simulate(tasks, ranks, network)
        self.assertAlmostEqual(predicted.seconds, seconds)
        self.assertEqual(limit_of(tasks, ranks, predicted), limit)

    def test_equal_cubes_that_cost_nothing_else_divide_among_all_ranks(self) -> None:
        self.check([Task(1, 0, 0)] * 640, 64, FREE, 10, "solving")

    def test_one_rank_does_the_solving_and_the_coordination(self) -> None:
        self.check([Task(2, 1, 1e9)] * 10, 1, Network(5, 1), 30, "solving")

    def test_rank_0_hands_out_one_cube_at_a_time(self) -> None:
        self.check([Task(5, 1, 0)] * 100, 1024, FREE, 105, "rank 0")

    def test_bytes_share_one_link_and_latency_counts_both_ways(self) -> None:
        self.check([Task(5, 0, 2000)] * 100, 1024, Network(0.5, 1000), 206, "its link")

    def test_no_job_is_shorter_than_its_longest_cube(self) -> None:
        self.check([Task(50, 0, 0)] + [Task(1, 0, 0)] * 100, 64, FREE, 50, "longest cube")

    def test_a_longer_job_has_that_much_more_work_in_cubes_that_rank_0_can_serve(self) -> None:
        tasks = regrouped([Task(1, 0.1, 0), Task(3, 0.1, 0)], 1000, 101)
        self.assertAlmostEqual(sum(task.solving for task in tasks), 4000)
        self.assertEqual(len(tasks), 200)

    def test_a_cube_of_rank_0_gets_the_size_of_the_others(self) -> None:
        line = ("c cube name=ab rank={} answered=1 ticks=9 solving_us=2000000 coordinating_us=500 "
                "bytes_out={} bytes_back={}\n")
        log = ["c 3 laps\n", line.format(0, 0, 0), line.format(1, 70, 30), "c cube name=cut sho"]
        self.assertEqual(tasks_of(cubes_in(log)), [Task(2, 0.0005, 100)] * 2)


if __name__ == "__main__":
    unittest.main()
