# The columns of `foreload replay --tracker ema --predictor tar --horizon 30`, for a clean CSV.
# The bounds are those of trackers/predictors/scoring/interval.cpp.
function min(a, b) { return a < b ? a : b }
function max(a, b) { return a > b ? a : b }
function abs(a) { return a < 0 ? -a : a }

function follow_volatility() {
    if (i > 1) {
        move += (abs(trend - before) - move) / min(i - 1, 60)
        usual_move += (move - usual_move) / min(i - 1, 400 + k)
    }
    if (i % 280 == 1) {
        lowest = block_lowest; highest = block_highest
        block_lowest = 1e300; block_highest = -1e300
    }
    block_lowest = min(block_lowest, trend); lowest = min(lowest, trend)
    block_highest = max(block_highest, trend); highest = max(highest, trend)
    plausible = 4 * (highest - lowest)
}

function calibrated(scale, missed) { return min(max(scale * (missed ? after_miss : after_hit), 0.05), 30) }

function learn(n, error,    root, cap) {
    root = sqrt(abs(error))
    if (n % 315 == 1) { largest = block_largest; block_largest = 0 }
    block_largest = max(block_largest, root); largest = max(largest, root)
    cap = min(largest, sqrt(plausible))
    latest = min(latest + (abs(error) - latest) / min(n, 45), cap * cap)
    above = min(above + ((error > 0) * root - above) / min(n, 2000 + k), 0.35 * cap)
    below = min(below + ((error <= 0) * root - below) / min(n, 2000 + k), 0.35 * cap)
    if (n <= k) return
    if (lower_is_free[slot]) scale_below = calibrated(scale_below, trend < lower[slot])
    if (upper[slot] > issued[slot]) scale_above = calibrated(scale_above, trend > upper[slot])
}

function margin(scale, doubt, root) {
    root += 0.1 * sqrt(move * sqrt(k))
    return max(scale * (1 + doubt * min(1, k / i)) * root * root,
               min(2.7 * sqrt(k) * (move - 3 * usual_move), highest - lowest))
}

function spread(a, b) { return sqrt(min((max(a, 0) + max(b, 0)) / 16, plausible)) }

function bound(    known, held, last, down, up) {
    known = kept * trend
    held = trend - forecast
    last = known + (1 - kept) * $2 - forecast
    down = margin(scale_below, 0.3, 0.08 * below + 0.63 * sqrt(latest) + 0.46 * spread(-held, -last) \
                  + 0.26 * sqrt(max(forecast - known - (1 - kept) * lowest, 0)))
    up = margin(scale_above, 1, 0.64 * above + 0.57 * sqrt(latest) + 0.92 * spread(held, last) \
                + 0.05 * sqrt(max(known + (1 - kept) * highest - forecast, 0)))
    lower[slot] = min(forecast, max(forecast - down, known))
    upper[slot] = forecast + up
    lower_is_free[slot] = lower[slot] > known && lower[slot] < forecast
}

BEGIN {
    FS = ","; k = 30; kept = (29 / 31) ^ k
    scale_below = scale_above = 1; block_lowest = 1e300; block_highest = -1e300
    after_miss = exp(0.008 * 0.95 / sqrt(0.05 * 0.95 * k)); after_hit = exp(-0.008 * 0.05 / sqrt(0.05 * 0.95 * k))
}
NR == 1 { print "timestamp,value,trend,forecast,lower,upper"; next }
{
    slot = ++i % k
    before = trend
    trend += ($2 - trend) * (i <= 30 ? 1 / i : 2 / 31)
    past[i % 11] = trend
    forecast = max(0, i > 10 ? trend + k * (2 * trend - past[(i - 5) % 11] - past[(i - 10) % 11]) / 15 : trend)
    follow_volatility()
    if (i <= k) {
        printf "%s,%s,%.17g,%.17g,,\n", $1, $2, trend, forecast
    } else {
        learn(i - k, trend - issued[slot])
        bound()
        printf "%s,%s,%.17g,%.17g,%.17g,%.17g\n", $1, $2, trend, forecast, lower[slot], upper[slot]
    }
    issued[slot] = forecast
}
