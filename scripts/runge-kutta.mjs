/** The states at each of the rising `places`, from `start` at 0, by small Runge–Kutta steps. */
export function solved(slopesAt, start, places) {
  const moved = (y, slopes, h) => y.map((value, i) => value + h * slopes[i])
  let y = start
  return places.map((place, n) => {
    const h = (place - (places[n - 1] ?? 0)) / 200
    for (let step = 0; step < 200; step++) {
      const k1 = slopesAt(y)
      const k2 = slopesAt(moved(y, k1, h / 2))
      const k3 = slopesAt(moved(y, k2, h / 2))
      const k4 = slopesAt(moved(y, k3, h))
      y = y.map((value, i) => value + (h / 6) * (k1[i] + 2 * k2[i] + 2 * k3[i] + k4[i]))
    }
    return y
  })
}
