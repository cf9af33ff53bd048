// Package modbus is the Modbus RTU framing that several families share. The
// usual Go clients want to own the port, which only the worker may.
package modbus

import "encoding/binary"

// CRCLen is the length of the checksum that ends every frame.
const CRCLen = 2

// crc computes CRC-16/MODBUS.
func crc(data []byte) uint16 {
	const reflectedPolynomial = 0xA001
	sum := uint16(0xFFFF)
	for _, b := range data {
		sum ^= uint16(b)
		for range 8 {
			sum = sum>>1 ^ (sum&1)*reflectedPolynomial
		}
	}
	return sum
}

// Seal appends the checksum to a frame's body.
func Seal(body ...byte) []byte {
	return binary.LittleEndian.AppendUint16(body[:len(body):len(body)], crc(body))
}

// Sealed reports whether a frame ends in its checksum.
func Sealed(frame []byte) bool {
	return len(frame) > CRCLen && crc(frame) == 0
}
