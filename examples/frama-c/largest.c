/*@ requires 0 < count && \valid_read(values + (0 .. count - 1));
    assigns \nothing;
    ensures is_an_index: 0 <= \result < count;
    ensures is_largest: \forall integer k; 0 <= k < count ==> values[k] <= values[\result]; */
int largest(const int* values, int count) {
  int best = 0;
  /*@ loop invariant in_range: 0 <= best < next <= count;
      loop invariant so_far: \forall integer k; 0 <= k < next ==> values[k] <= values[best];
      loop assigns next, best;
      loop variant count - next; */
  for (int next = 1; next < count; ++next) {
    if (values[next] > values[best]) best = next;
  }
  return best;
}
