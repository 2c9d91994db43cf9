"""An SDM630 at unit 5 on a serial port, showing 250 kW and 1,000 kWh, with a few holding registers to write to."""
import sys

from pymodbus.datastore import ModbusServerContext, ModbusSlaveContext, ModbusSparseDataBlock
from pymodbus.server import StartSerialServer
from pymodbus.transaction import ModbusRtuFramer

meter = ModbusSlaveContext(
    ir=ModbusSparseDataBlock({52: [0x4874, 0x2400], 72: [0x447A, 0]}), hr=ModbusSparseDataBlock({0: [0, 0, 0]}), zero_mode=True)
StartSerialServer(
    context=ModbusServerContext(slaves={5: meter}, single=False), framer=ModbusRtuFramer, port=sys.argv[1], baudrate=9600,
    ignore_missing_slaves=True)
