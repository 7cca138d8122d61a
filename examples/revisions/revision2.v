// The next revision: the counter now stops at its ends. The multiplier is as it was.

module spec (
    input  [ 6:0] a, b,
    input  [ 7:0] count,
    input         down,
    output [13:0] product,
    output [ 7:0] next
);
  assign product = a * b;
  assign next = down ? (count == 8'd0 ? count : count - 8'd1) : (count == 8'd255 ? count : count + 8'd1);
endmodule

module tuned (
    input  [ 6:0] a, b,
    input  [ 7:0] count,
    input         down,
    output [13:0] product,
    output [ 7:0] next
);
  // Radix 4: two bits of a at a time pick 0, b, 2b or 3b.
  wire [8:0] triple = b + {b, 1'b0};
  wire [7:0] digits = {1'b0, a};
  wire [8:0] row[0:3];
  genvar i;
  for (i = 0; i < 4; i = i + 1) begin : rows
    assign row[i] = digits[2*i+1] ? (digits[2*i] ? triple : {b, 1'b0}) : (digits[2*i] ? b : 7'd0);
  end
  assign product = (row[0] + {row[1], 2'b0}) + ({row[2], 4'b0} + {row[3], 6'b0});
  wire stuck = &(count ^ {8{down}});
  assign next = count + {{7{down & ~stuck}}, ~stuck};
endmodule
