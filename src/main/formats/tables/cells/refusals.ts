import { InputError } from '../../../../shared/problems';

const AS_CSV = 'write its columns as CSV, with their names in the first row';
const RESAVE = "load it and save it again with save(file, '-v7')";
const AS_XLSX = 'save it as a plain .xlsx or as CSV';
const EXTRACT = 'copy the numbers into a spreadsheet and save it as CSV, or digitise a plot';

type Refusal = [signature: RegExp, what: string, cure: string];

/* eslint-disable no-control-regex -- these are the marks of binary files */
/** Matched against the first bytes, read as Latin-1. */
const BINARY: Refusal[] = [
  [/^MATLAB 7\.3/, 'a MATLAB 7.3 file, which is HDF5', RESAVE],
  [/^MATLAB 5\.0/, 'a damaged MATLAB file', RESAVE],
  [/^[\0-\x34]\0\0\0[^]{2}\0\0[^]{2}\0\0[\0\x01]\0\0\0[\x02-\x40]\0\0\0[A-Za-z]/, 'a MATLAB 4 file', RESAVE],
  [/^Octave-1-[LB]/, "Octave's own binary format", RESAVE],
  [/^\x89HDF\r\n/, 'an HDF5 file, as are CGNS and NetCDF-4', `${AS_CSV}, as h5py and pandas can`],
  [/^CDF[\x01\x02\x05]/, 'a NetCDF file', `${AS_CSV}, as xarray's to_dataframe().to_csv() does`],
  [
    /^\x93NUMPY|^PK\x03\x04[^]{26}[^\0]{1,100}?\.npy/,
    'a NumPy file',
    'write it with scipy.io.savemat, or as CSV',
  ],
  [/^\x80[\x02-\x05]/, 'a Python pickle', AS_CSV],
  [/^PAR1/, 'a Parquet file', `${AS_CSV}, as pandas' to_csv() does`],
  [/^ARROW1/, 'an Arrow or Feather file', `${AS_CSV}, as pandas' to_csv() does`],
  [/^SQLite format 3/, 'an SQLite database', AS_CSV],
  [/^TDSm/, 'a LabVIEW TDMS file', 'export it as CSV or .xlsx'],
  [/^#!TDV|^#!SZPLT/, 'a binary Tecplot file', 'write it as ASCII'],
  [/^\xd0\xcf\x11\xe0/, 'an old .xls or a password-protected workbook', AS_XLSX],
  [/^PK\x03\x04[^]*application\/vnd\.oasis\.opendocument/, 'an OpenDocument file', AS_XLSX],
  [/^%PDF-/, 'a PDF document', EXTRACT],
  [/^\x89PNG|^\xff\xd8\xff|^GIF8[79]a|^II\*\0|^MM\0\*/, 'an image', EXTRACT],
  [/^\x1f\x8b/, 'a gzip archive', 'unpack it, and give the table inside'],
  [
    /^BZh\d1AY|^\xfd7zXZ|^7z\xbc\xaf|^Rar!\x1a|^\x28\xb5\x2f\xfd|^[^]{257}ustar/,
    'a compressed archive',
    'unpack it, and give the table inside',
  ],
];
/* eslint-enable no-control-regex */

/** By the names of the files inside. */
const ARCHIVES: Refusal[] = [
  [/^xl\/workbook\.bin$/m, 'a binary .xlsb workbook', AS_XLSX],
  [/^content\.xml$/m, 'an OpenDocument file', AS_XLSX],
  [/\.iwa$/m, 'an Apple Numbers file', 'export it as .xlsx or as CSV'],
  [/^(?:word|ppt)\//m, 'a Word or PowerPoint document', EXTRACT],
  [/\.ork$/m, 'an OpenRocket design', 'export its component analysis or a simulation as CSV'],
  [/^/, 'a zip archive, not an .xlsx workbook', 'unpack it, and give the table inside'],
];

/** By the name of the root element. */
const XML: Refusal[] = [
  [/^html$/i, 'an HTML page', EXTRACT],
  [/^Workbook$/, 'an Excel 2003 XML workbook', AS_XLSX],
  [/^cpacs$/i, 'a CPACS file', `take the vectors of one aeroMap, and ${AS_CSV}`],
  [
    /^airplane$/,
    'a YASim aircraft, which holds geometry and no tables',
    'give a JSBSim aircraft, or tabulate the coefficients as CSV',
  ],
  [
    /^PropertyList$/,
    'a FlightGear property list',
    "give the aircraft's JSBSim file, whose root is <fdm_config>",
  ],
  [
    /^(?:runscript|initialize|system|autopilot|propeller|\w+_engine)$/,
    'a JSBSim script, system or engine',
    'give the aircraft, whose root is <fdm_config>',
  ],
  [/^Vsp_Geometry$/, 'an OpenVSP model', 'run VSPAERO, and give its .polar file'],
  [/^(?:explane|xflplane|xflfuse)$/, 'an XFLR5 plane', 'analyse it, and export the polar as text'],
  [/^(?:openrocket|RASAeroDocument)$/, "a rocket's design", 'export its aerodynamic data as CSV'],
  [/^VTKFile$/, 'a VTK file of a flow field', 'give the integrated coefficients as CSV'],
];

/** These are only tried once a text has failed to read as a table. */
const TEXT: Refusal[] = [
  [/^\s*(?:\{\s*"|\[\s*[[{])/, 'JSON', AS_CSV],
  [/^# Created by Octave|^# type: (?:matrix|scalar)/m, "Octave's own text format", RESAVE],
  [
    /Vortex Lattice Output/,
    "AVL's output for single cases",
    'gather Alpha, CLtot, CDtot and Cmtot of each case as one row of a CSV file',
  ],
  [/^SURFACE\s*$[^]*^SECTION\s*$/m, "AVL's geometry", 'run AVL, and give its coefficients as CSV'],
  [/\$FLTCON/, "DATCOM's input", 'run Digital DATCOM, and give its printed output'],
  [
    /^# vtk DataFile|^solid\b[^]*facet normal|^NDIME ?=/m,
    'a mesh or a flow field',
    'give the integrated coefficients as CSV',
  ],
  [/^version https:\/\/git-lfs/, 'a Git LFS pointer', 'fetch the file itself with git lfs pull'],
  [/\\begin\{tabular/, 'a LaTeX table', AS_CSV],
  [
    /^[ \t]*[\w.]{1,60} ?= ?(?:np\.array\()?\[[\s[]{0,20}[-+.\d]/m,
    'a MATLAB or Python script, which is never run',
    "run it, and save its arrays with save(file, '-v7') or scipy.io.savemat",
  ],
  [/^[ \t]*\w{1,60}:[ \t]*(?:\[[-+.\d[ ]|\r?\n[ \t]*- )/m, 'YAML', AS_CSV],
];

function refusalFor(refusals: Refusal[], sign: string): InputError | undefined {
  const [, what, cure] = refusals.find(([signature]) => signature.test(sign)) ?? [];
  return what === undefined
    ? undefined
    : new InputError(`this is ${what}; it cannot be read as a table, so ${cure}`);
}

// Each of these names a format that we know and do not read, with a way forward.
export const binaryRefusal = (bytes: Uint8Array) =>
  refusalFor(BINARY, String.fromCharCode(...bytes.subarray(0, 300)));
export const archiveRefusal = (names: string[]) => refusalFor(ARCHIVES, names.join('\n'));
export const textRefusal = (text: string) => refusalFor(TEXT, text.slice(0, 20_000));
export const xmlRefusal = (root: string) =>
  refusalFor(XML, root) ??
  new InputError(
    `this XML is not DAVE-ML or a JSBSim aircraft: its root is <${root.slice(0, 60)}>; save the table as CSV or .xlsx`,
  );
