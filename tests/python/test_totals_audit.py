import unittest

import agentssim
from firms import NAMES, scenario


class TotalsAudit(unittest.TestCase):
    def test_an_audit_of_totals_has_findings_and_no_estimates(self):
        found = agentssim.audit(agentssim.run(scenario(), set={"regulator.sees": "totals"}))
        self.assertEqual(found.totals.shares.parties, len(NAMES))
        self.assertEqual(found.links.found, 0)
        self.assertIn("Only totals", repr(found))
        for ask in (lambda: found.q, found.frame):
            with self.assertRaisesRegex(agentssim.InputError, "only totals"):
                ask()
