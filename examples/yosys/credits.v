// Flow control by credits. The sender spends one on each packet, and gets it back a cycle after the receiver has
// drained that packet from its buffer of four.
module credits(input clk, input want_to_send, input want_to_drain);
  reg [2:0] available = 4, buffered = 0;
  reg packet = 0, refund = 0;  // what is on the two wires

  wire send = want_to_send && available != 0;
  wire drain = want_to_drain && buffered != 0;

  always @(posedge clk) begin
    packet <= send;
    refund <= drain;
    available <= available - send + refund;
    buffered <= buffered + packet - drain;
  end

`ifdef SAFE
  // Holds: no credit is made or lost, so the buffer cannot overflow.
  always @* assert (available + packet + buffered + refund == 4);
`endif
`ifdef NEVER_FULL
  // Fails after five cycles.
  always @* assert (buffered < 4);
`endif
endmodule
