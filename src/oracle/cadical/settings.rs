//! CaDiCaL's options. It takes their first values from `CADICAL_*` environment variables, some of which make it print
//! or abort, so every one of them is set here.

use std::ffi::CStr;

use super::Workload;

type Setting = (&'static CStr, i32);

/// Later settings replace earlier ones.
pub fn settings(workload: Workload, seed: u64) -> impl Iterator<Item = Setting> {
    let always = [
        // Keeping the trail between queries reorders the assumptions, and has lost some in releases close to this one.
        (c"ilb", 0),
        (c"ilbassumptions", 0),
        (c"seed", (seed % 2_000_000_000) as i32),
        // On a large formula, ten steps without asking whether to stop can take a second.
        (c"terminateint", 1),
    ];
    let tuned: &[Setting] = match workload {
        Workload::Decision => &[],
        Workload::Refutation => &[(c"stabilize", 0), (c"walk", 0)],
        Workload::Satisfaction => &[(c"stabilizeonly", 1), (c"phase", 0)],
        Workload::Optimisation => &[(c"lucky", 0), (c"phase", 0)],
    };
    DEFAULTS.iter().chain(tuned).copied().chain(always)
}

/// Every option of CaDiCaL 1.9.5.
#[rustfmt::skip]
pub const DEFAULTS: &[Setting] = &[
    (c"arena", 1), (c"arenacompact", 1), (c"arenasort", 1), (c"arenatype", 3), (c"binary", 1), (c"block", 0),
    (c"blockmaxclslim", 100_000), (c"blockminclslim", 2), (c"blockocclim", 100), (c"bump", 1), (c"bumpreason", 1),
    (c"bumpreasondepth", 1), (c"check", 0), (c"checkassumptions", 1), (c"checkconstraint", 1), (c"checkfailed", 1),
    (c"checkfrozen", 0), (c"checkproof", 3), (c"checkwitness", 1), (c"chrono", 1), (c"chronoalways", 0),
    (c"chronolevelim", 100), (c"chronoreusetrail", 1), (c"compact", 1), (c"compactint", 2_000), (c"compactlim", 100),
    (c"compactmin", 100), (c"condition", 0), (c"conditionint", 10_000), (c"conditionmaxeff", 10_000_000),
    (c"conditionmaxrat", 100), (c"conditionmineff", 1_000_000), (c"conditionreleff", 100), (c"cover", 0),
    (c"covermaxclslim", 100_000), (c"covermaxeff", 100_000_000), (c"coverminclslim", 2), (c"covermineff", 1_000_000),
    (c"coverreleff", 4), (c"decompose", 1), (c"decomposerounds", 2), (c"deduplicate", 1), (c"eagersubsume", 1),
    (c"eagersubsumelim", 20), (c"elim", 1), (c"elimands", 1), (c"elimaxeff", 2_000_000_000), (c"elimbackward", 1),
    (c"elimboundmax", 16), (c"elimboundmin", 0), (c"elimclslim", 100), (c"elimequivs", 1), (c"elimineff", 10_000_000),
    (c"elimint", 2_000), (c"elimites", 1), (c"elimlimited", 1), (c"elimocclim", 100), (c"elimprod", 1),
    (c"elimreleff", 1_000), (c"elimrounds", 2), (c"elimsubst", 1), (c"elimsum", 1), (c"elimxorlim", 5),
    (c"elimxors", 1), (c"emagluefast", 33), (c"emaglueslow", 100_000), (c"emajump", 100_000), (c"emalevel", 100_000),
    (c"emasize", 100_000), (c"ematrailfast", 100), (c"ematrailslow", 100_000), (c"externallrat", 0), (c"flush", 0),
    (c"flushfactor", 3), (c"flushint", 100_000), (c"forcephase", 0), (c"frat", 0), (c"idrup", 0), (c"ilb", 1),
    (c"ilbassumptions", 1), (c"inprocessing", 1), (c"instantiate", 0), (c"instantiateclslim", 3),
    (c"instantiateocclim", 1), (c"instantiateonce", 1), (c"lrat", 0), (c"lucky", 1), (c"minimize", 1),
    (c"minimizedepth", 1_000), (c"otfs", 1), (c"phase", 1), (c"probe", 1), (c"probehbr", 1), (c"probeint", 5_000),
    (c"probemaxeff", 100_000_000), (c"probemineff", 1_000_000), (c"probereleff", 20), (c"proberounds", 1),
    (c"profile", 2), (c"radixsortlim", 800), (c"realtime", 0), (c"reduce", 1), (c"reduceint", 300),
    (c"reducetarget", 75), (c"reducetier1glue", 2), (c"reducetier2glue", 6), (c"reluctant", 1_024),
    (c"reluctantmax", 1_048_576), (c"rephase", 1), (c"rephaseint", 1_000), (c"report", 0), (c"reportall", 0),
    (c"reportsolve", 0), (c"restart", 1), (c"restartint", 2), (c"restartmargin", 10), (c"restartreusetrail", 1),
    (c"restoreall", 0), (c"restoreflush", 0), (c"reverse", 0), (c"score", 1), (c"scorefactor", 950), (c"seed", 0),
    (c"shrink", 3), (c"shrinkreap", 1), (c"shuffle", 0), (c"shufflequeue", 1), (c"shufflerandom", 0),
    (c"shufflescores", 1), (c"stabilize", 1), (c"stabilizefactor", 200), (c"stabilizeint", 1_000),
    (c"stabilizemaxint", 2_000_000_000), (c"stabilizeonly", 0), (c"stats", 0), (c"subsume", 1),
    (c"subsumebinlim", 10_000), (c"subsumeclslim", 100), (c"subsumeint", 10_000), (c"subsumelimited", 1),
    (c"subsumemaxeff", 100_000_000), (c"subsumemineff", 1_000_000), (c"subsumeocclim", 100), (c"subsumereleff", 1_000),
    (c"subsumestr", 1), (c"target", 1), (c"terminateint", 10), (c"ternary", 1), (c"ternarymaxadd", 1_000),
    (c"ternarymaxeff", 100_000_000), (c"ternarymineff", 1_000_000), (c"ternaryocclim", 100), (c"ternaryreleff", 10),
    (c"ternaryrounds", 2), (c"transred", 1), (c"transredmaxeff", 100_000_000), (c"transredmineff", 1_000_000),
    (c"transredreleff", 100), (c"veripb", 0), (c"vivify", 1), (c"vivifyinst", 1), (c"vivifymaxeff", 20_000_000),
    (c"vivifymineff", 20_000), (c"vivifyonce", 0), (c"vivifyredeff", 75), (c"vivifyreleff", 20), (c"walk", 1),
    (c"walkmaxeff", 10_000_000), (c"walkmineff", 100_000), (c"walknonstable", 1), (c"walkredundant", 0),
    (c"walkreleff", 20),
];
