/* The libmodbus baseline: reads all live registers of 20 modules, flat out, until it is killed. */
#include <modbus/modbus.h>
#include <stdio.h>

int main(int argc, char **argv) {
	modbus_t *line = argc == 2 ? modbus_new_rtu(argv[1], 115200, 'N', 8, 1) : NULL;
	if (line == NULL || modbus_connect(line) != 0) {
		fprintf(stderr, "usage: baseline PORT\n");
		return 2;
	}
	uint16_t registers[29];
	for (int id = 1;; id = id % 20 + 1) {
		modbus_set_slave(line, id);
		if (modbus_read_registers(line, 0, 29, registers) != 29)
			perror("read");
	}
}
