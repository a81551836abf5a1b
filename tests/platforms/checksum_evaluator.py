"""Gives the scores of games/custom/stored/evaluator.sh, with no shell."""

import json
import sys


def remainder_of(byte):
    remainder = byte << 24
    for _ in range(8):
        remainder = (remainder << 1) ^ (0x104C11DB7 if remainder >> 31 else 0)
    return remainder


REMAINDERS = [remainder_of(byte) for byte in range(256)]


def cksum(data):
    """As POSIX defines it: a CRC of the data and then its length."""
    crc = 0
    for byte in data + len(data).to_bytes(8, "little").rstrip(b"\0"):
        crc = (crc << 8) & 0xFFFFFFFF ^ REMAINDERS[(crc >> 24) ^ byte]
    return crc ^ 0xFFFFFFFF


for line in sys.stdin.buffer:
    genome = line.rstrip().partition(b'"genome":')[2].partition(b',"params"')[0]
    total = cksum(genome + b"\n")
    pair = [total % 89, total % 97]
    scores = {"fitness": total % 1000, "violation": total % 5 // 4, "objectives": pair, "descriptors": pair}
    print(json.dumps({"id": json.loads(line)["id"], **scores}), flush=True)
