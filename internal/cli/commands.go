package cli

// commands lists every command, in the order of the help text.
func commands() []*command {
	return []*command{
		lllCommand(),
		checkCommand(),
		profileCommand(),
		genCommand(),
		bkzCommand(),
		hkzCommand(),
		svpCommand(),
		cvpCommand(),
		shortCommand(),
		autCommand(),
		isomCommand(),
		kernelCommand(),
		hnfCommand(),
		snfCommand(),
		factorCommand(),
		henselCommand(),
		resultantCommand(),
		relationCommand(),
		minpolyCommand(),
		approxCommand(),
		cfracCommand(),
		simplifyCommand(),
		equalCommand(),
		gcdCommand(),
		mergeCommand(),
		versionCommand(),
	}
}
