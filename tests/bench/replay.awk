# The columns of `foreload replay --tracker ema --predictor tar --horizon 30`, for a clean CSV.
BEGIN { FS = ","; k = 30; stretch = -log(0.1) * 4 / atan2(0, -1); rate = 0.015 / sqrt(0.09 * k) }
NR == 1 { print "timestamp,value,trend,forecast,lower,upper"; next }
{
    i++
    before = trend
    trend += ($2 - trend) * (i <= 30 ? 1 / i : 2 / 31)
    past[i % 11] = trend
    forecast = i > 10 ? trend + k * (2 * trend - past[(i - 5) % 11] - past[(i - 10) % 11]) / 15 : trend
    if (forecast < 0) forecast = 0

    if (i > 1) {
        move = trend > before ? trend - before : before - trend
        unrest += (move - unrest) / (i <= 15 ? i - 1 : 15)
        usual += (unrest - usual) / (i <= 400 + k ? i - 1 : 400 + k)
    }
    slot = i % k
    if (i <= k) {
        printf "%s,%s,%.17g,%.17g,,\n", $1, $2, trend, forecast
    } else {
        error = trend > issued[slot] ? trend - issued[slot] : issued[slot] - trend
        root += (sqrt(error) - root) / (i - k <= 400 + k ? i - k : 400 + k)
        if (margins[slot] > 0) stretch *= exp(rate * (0.9 - (error <= margins[slot])))
        margin = margins[slot] = stretch * root * root * (1 + unrest / usual) / 2
        printf "%s,%s,%.17g,%.17g,%.17g,%.17g\n", $1, $2, trend, forecast,
            (forecast > margin ? forecast - margin : 0), forecast + margin
    }
    issued[slot] = forecast
}
