import unittest

from floor_plan import faults_in


class FloorPlanTest(unittest.TestCase):
    def faults(self, path: str, header: str) -> list[str]:
        return faults_in(path, f'#include <vector>\n#include "{header}"\n')

    def test_an_include_may_point_down_or_stay_in_its_folder(self) -> None:
        self.assertEqual(self.faults("library/search/a.cpp", "library/brain/b.h"), [])
        self.assertEqual(self.faults("library/brain/search/a.h", "library/brain/b.h"), [])
        self.assertEqual(self.faults("tests/a.cpp", "api/handle.h"), [])

    def test_an_include_may_not_point_up_or_sideways(self) -> None:
        self.assertEqual(self.faults("skeleton/a.cpp", "library/kernel/b.h"),
                         ["skeleton/a.cpp:2: library/kernel is not below skeleton"])
        self.assertEqual(len(self.faults("library/models/a.h", "library/training/b.h")), 1)
        self.assertEqual(len(self.faults("library/io/a.h", "../solver/b.h")), 1)

    def test_no_file_lies_loose_or_in_an_unknown_folder(self) -> None:
        self.assertEqual(len(faults_in("library/a.cpp", "")), 1)
        self.assertEqual(len(faults_in("library/other/a.cpp", "")), 1)

    def test_what_only_linux_has_stays_in_one_file(self) -> None:
        for line in ["#include <sys/vfs.h>", 'open("/proc/self/statm")', "fcntl(1, F_OFD_SETLK)"]:
            self.assertEqual(len(faults_in("skeleton/a.cpp", line)), 1, line)
            self.assertEqual(faults_in("library/platform/linux.cpp", line), [])
        self.assertEqual(faults_in("skeleton/a.cpp", "fcntl(1, F_SETLK)"), [])


if __name__ == "__main__":
    unittest.main()
