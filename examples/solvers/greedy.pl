#!/usr/bin/env perl
# A knapsack heuristic: take items in order of profit per cost while they fit.
# With --or-best it returns the best single item if that is better, and so reaches half the optimum.
# Usage: perl greedy.pl [--or-best] INSTANCE.json
use strict;
use warnings;
use JSON::PP;
use List::Util qw(sum0);

my $or_best = $ARGV[0] eq '--or-best' && shift;
my $instance = decode_json(do { local $/; <> });
my $left = $instance->{budget};
my @items = grep { $_->{profit} > 0 && $_->{cost} <= $left } @{ $instance->{elements} };

my @chosen;
for my $item (sort { $b->{profit} * $a->{cost} <=> $a->{profit} * $b->{cost} } @items) {
    next if $item->{cost} > $left;
    push @chosen, $item;
    $left -= $item->{cost};
}
my ($best) = sort { $b->{profit} <=> $a->{profit} } @items;
@chosen = ($best) if $or_best && $best && $best->{profit} > sum0 map { $_->{profit} } @chosen;

print encode_json({ selected => [ map { $_->{id} } @chosen ] }), "\n";
