package script

import (
	"slices"
	"strings"

	"github.com/grinder-ff/grinder-ff/internal/read/lexer"
)

// This file has the functions of Mathematica and of its packages, by what they can do to a family.

var (
	productHeads  = []string{"sp", "SPD", "SP", "ScalarProduct", "Pair"}
	basisHeads    = []string{"NewDsBasis", "NewBasis", "NewDsSet"}
	savingHeads   = []string{"SaveStart", "LoadStart", "SaveSBases", "CreateNewBasis"}
	applyingHeads = []string{"Apply", "@@@", "MapApply", "MapThread", "Map", "Scan"}
	loadingHeads  = []string{"Get", "Needs", "Import", "ReadList", "DiskRecover"}
	clearingHeads = []string{"Clear", "ClearAll", "Remove", "Unset"}
	// changingHeads change their first argument.
	changingHeads = strings.Fields(`Set SetDelayed UpSet UpSetDelayed AddTo SubtractFrom TimesBy DivideBy Increment Decrement
		PreIncrement PreDecrement AppendTo PrependTo ApplyTo AssociateTo KeyDropFrom`)
	// settingHeads change what later families mean, and are followed only as statements of their own.
	settingHeads = strings.Fields("SetDim FCClearScalarProducts ClearScalarProducts ClearIBP SetMandelstam Goto")
	// arithmeticHeads can stand in a line, so a definition for one of them changes it.
	arithmeticHeads = strings.Fields("Plus Minus Times Divide Power Dot Momentum SFAD FAD GFAD FCTopology")
	// basisProperties are where LiteRed keeps what a basis means.
	basisProperties = strings.Fields("CutDs PowerShifts SectorsPattern Ds NDs LMs EMs SPs IBP LI IBPLI ZeroSectors NonZeroSectors ZerojRule j")
	// controlHeads run their arguments, and do not use the values.
	controlHeads = strings.Fields(`CompoundExpression If Which Switch Do For While Table Module Block With Function Quiet Check Catch
		Timing AbsoluteTiming EchoTiming TimeConstrained MemoryConstrained Monitor ParallelDo ParallelTable Map Scan [] List`)
	scopingHeads = []string{"Module", "Block", "With"}
	loopingHeads = []string{"Do", "Table", "ParallelDo", "ParallelTable"}

	knownPackage = lexer.Pattern(`(?:^|[/\\"<\s])(?:(?i:litered|fire|feyncalc|feynarts|feynhelpers|fiesta|fermatica|libra)[\d._]*(?:` + inContext + `|\.m|\.wl)?|` +
		`(?:Mint|Vectors|Types|Numbers|LinearFunctions|Developer|JLink)` + inContext + `)"?$`)
	anyPackage = lexer.Pattern("`\"?$")
	// soundsLikeChange matches the names that functions with an effect have.
	soundsLikeChange = lexer.Pattern(`^(?:Set|Unset|Reset|Clear|Declare|Define|Init|Load|Add|[a-z])`)
)

const inContext = "`[\\w`]*"

// harmless are functions that change no value, no scalar product and no basis. Their arguments still may.
var harmless = strings.Fields(`
	Print PrintTemporary Echo Message Off On Write WriteString Put PutAppend Save DumpSave Export OpenWrite OpenAppend Close Run RunProcess Pause
	SetDirectory ResetDirectory Directory NotebookDirectory CreateDirectory DeleteDirectory DeleteFile CopyFile RenameFile FileExistsQ DirectoryQ
	Quit Exit Abort Return Break Continue Throw Assert Begin End BeginPackage EndPackage Protect Unprotect SetAttributes ClearAttributes
	SetOptions SetSystemOptions SetEnvironment SetSharedVariable SetSharedFunction ClearSystemCache Share Options Information
	LaunchKernels CloseKernels DistributeDefinitions Date DateString AbsoluteTime SessionTime TimeUsed MemoryInUse MaxMemoryUsed SeedRandom
	Plus Minus Times Divide Power Dot Rule Part Null ReplaceAll ReplaceRepeated Apply MapThread Length Not TrueQ ValueQ MemberQ FreeQ
	Simplify FullSimplify Factor Expand Together Collect Series Normal N TableForm MatrixForm InputForm Short sp
	Declare GenerateIBP FindSymmetries FindExtSymmetries SolvejSector DiskSave IBPReduce IBPSelect IdentifyMIs RefreshMIs ToMyMIs AttachGraph
	MIs Ds UniqueSectors NonZeroSectors ZeroSectors MappedSectors SimpleSectors NewDsBases GeneratePFGB GenerateFeynParUF Toj Fromj Dinv
	j js jRules jGraph jGraphPlot jsOrder
	PrepareIBP Prepare Burn F TransformRules LoadSBases LoadLRules LoadRules LoadTables SaveTables ClearTables LoadData SaveData
	EvaluateAndSave MasterIntegrals FindRules WriteRules Tables2Rules BuildAll
	FCCheckVersion FCPrint FCAttachTypesettingRule FCSetDiracGammaScheme FAPatch InitializeModel Paint`)

// isCall reports whether an expression is a function with a name, and no operator that is written otherwise.
func (e *expr) isCall() bool {
	return e.kind == operatorToken && e.text != "" && word().FindString(e.text) == e.text
}

// holds reports whether an expression, or any within it, passes a test.
func (e *expr) holds(test func(*expr) bool) bool {
	return test(e) || slices.ContainsFunc(e.args, func(arg *expr) bool { return arg.holds(test) })
}

// mentions reports whether a name stands anywhere in an expression, as a symbol, a function or a string.
func (e *expr) mentions(names ...string) bool {
	return e.holds(func(part *expr) bool { return slices.Contains(names, strings.Trim(part.text, `"`)) })
}
