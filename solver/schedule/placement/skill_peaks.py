"""A quick proof that a team has enough people for a while, which spares following its use from moment to moment.

People can be shared out if, for every set of skills, those who have any of them are as many as the set needs. That is
Hall's theorem. No set needs more than the sum of its skills' peaks, nor more than the peak of the whole team.
"""

from solver.kernel.jit import jitted
from solver.problem.tables import Profile, Teams
from solver.schedule.profile import least_free


@jitted
def covers_the_peaks(
    teams: Teams, profile: Profile, team: int, roster: int, is_served: bool, times: tuple[int, int]
) -> bool:
    """`times` lie within the roster. What is wanted must have been noted. False only says that there is no proof."""
    begin, end = times
    row = teams.rows[team]
    if begin < row.peaks_tell_from:
        return False
    able = teams.able_in_sets[roster]
    peaks = profile.sharing.peaks
    all_skills = (1 << row.skill_count) - 1
    most_of_all = able[all_skills] - least_free(profile, row.whole, begin, end)
    for demand in profile.sharing.demands:
        most_of_all += 0 if is_served else demand.wanted
    for skill in range(row.skill_count):
        bit = 1 << skill
        peak = 0
        if able[bit] > 0:
            peak = able[bit] - least_free(profile, row.first_skill + skill, begin, end)
            peak += 0 if is_served else profile.sharing.demands[skill].wanted
        for others in range(bit):
            peaks[bit + others] = peaks[others] + peak
            if min(peaks[bit + others], most_of_all) > able[bit + others]:
                return False
    return True
