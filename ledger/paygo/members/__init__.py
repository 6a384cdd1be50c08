"""The rules for one member, in whole kronor, applied to a birth cohort at a time.

Amounts are arrays of 64-bit integers and rates are exact fractions, so every member gets what a
calculation on paper would give. As for cohorts, a member's age is the one reached in the year.
"""
