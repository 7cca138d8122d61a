// A small arithmetic unit, written twice: `spec` plainly, and `tuned` as it would be built.
// COMMIT selects the state of the design after each of these edits:
//
//   1  the first version: a multiplier, a squarer and a counter
//   2  the counter stops at its ends
//   3  the product is clamped
//   4  one factor can come from the counter
//   5  a new output, the larger of two bytes
//   6  a shortcut in the counter, which is a bug
//   7  the bug is mended
//   8  a new output, which scales a sum

`define PORTS \
    input [6:0] a, b, input [5:0] p, q, input [4:0] gain, left, right, input [7:0] count, floor, \
    input down, feedback, output [13:0] product, square, output [7:0] next, larger, \
    output [9:0] mixed

`define SHARED \
    wire [6:0] factor = `COMMIT >= 4 && feedback ? count[6:0] : a; \
    wire [13:0] full; \
    assign product = `COMMIT >= 3 && full[13] ? 14'h1fff : full;

module spec (`PORTS);
  `SHARED
  wire [6:0] sum = p + q;
  wire at_end = `COMMIT >= 2 && count == (down ? 8'd0 : 8'd255);
  assign full = factor * b;
  assign square = sum * sum;
  assign next = at_end ? count : down ? count - 8'd1 : count + 8'd1;
  assign larger = `COMMIT >= 5 && floor > count ? floor : count;
  assign mixed = `COMMIT >= 8 ? gain * (left + right) : 10'd0;
endmodule

module tuned (`PORTS);
  `SHARED
  // Radix 4: two bits of the factor at a time pick 0, b, 2b or 3b.
  wire [8:0] triple = b + {b, 1'b0};
  wire [7:0] digits = {1'b0, factor};
  wire [8:0] row[0:3];
  genvar i;
  for (i = 0; i < 4; i = i + 1) begin : rows
    assign row[i] = digits[2*i+1] ? (digits[2*i] ? triple : {b, 1'b0}) : (digits[2*i] ? b : 7'd0);
  end
  assign full = (row[0] + {row[1], 2'b0}) + ({row[2], 4'b0} + {row[3], 6'b0});

  wire [11:0] cross_term = p * q;
  assign square = p * p + {cross_term, 1'b0} + q * q;

  wire [7:0] towards_end = count ^ {8{down}};
  wire stuck = `COMMIT >= 2 && (`COMMIT == 6 ? &towards_end[7:1] : &towards_end);
  assign next = count + {{7{down & ~stuck}}, ~stuck};

  wire [8:0] difference = count - floor;
  assign larger = `COMMIT >= 5 && difference[8] ? floor : count;
  assign mixed = `COMMIT >= 8 ? gain * left + gain * right : 10'd0;
endmodule
