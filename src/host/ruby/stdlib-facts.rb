# Stands in for three of stdlib's fact files, which load Puppet and all its providers of packages and services to say
# "apt" and "systemd". A file that is not known, and a host on which the answer is not plain, are left to Puppet.
require 'digest/sha2'

module StdlibFacts
  # The SHA-256 of each file without its comments and blank lines, in stdlib 6.0 to 9.7.
  KNOWN = {
    'package_provider.rb' => %w[
      36cbee50ce9cb4ff4b9b1904e48493ff0c53aaa77ca5dc5aa28a5f837cf0c7c6
      4e404753ec4f55f6cc40fc8ebe9538f3525e2e0fdbd2e41e2ba9c4445299c9b0
      185375e08a88850f6e6274b22fc8fde48043ce439d81b15e1e7b0762e3cac70a
    ],
    'service_provider.rb' => %w[
      aefe43150d5c9101140ddb2b372c7c9cb9704fbda320dfe5b61b9d8348cb1abf
      7e1ed7f40636595c35ebc8c39432acf90cff979aabec87cc255502511d75e9d6
    ],
    'puppet_settings.rb' => %w[1497f4cf0dc3edebfdd1744d66312dd2916543d1151a74e32287a1195fb2d944]
  }.freeze
  # The facts by which each major version of Puppet chooses a provider.
  OS_FACTS = { 7 => %w[osfamily operatingsystem operatingsystemmajrelease], 8 => %w[os.family os.name os.release.major] }.freeze

  # Facter reads each file of facts with Kernel.load.
  module OfKernel
    def load(file, *)
      StdlibFacts.define(file) || super
    end
  end

  class << self
    # `version` and `library` are Puppet's: the directory that holds puppet.rb. It is asked for what `settings` lacks.
    # A second call keeps the settings of the first.
    def stand_in(version:, library:, settings: @settings || {})
      @os_facts = OS_FACTS[version.to_i]
      @library = library
      @settings = settings
      Kernel.singleton_class.prepend(OfKernel)
    end

    # Whether the file is a known one. If so, its facts are now defined.
    def define(file)
      digests = KNOWN[File.basename(file)]
      return false unless digests&.include?(Digest::SHA256.hexdigest(code_in(file)))

      send("define_#{File.basename(file, '.rb')}", file)
      true
    end

    # The name of a type's default provider, where that is plain without loading any.
    def plain_provider(type)
      send("#{type}_provider") if %i[package service].include?(type)
    end

    private

    def code_in(file)
      File.binread(file).lines.grep_v(/\A\s*(#|\z)/).join
    end

    def add(name, &value)
      Facter.add(name) { setcode { value.call } }
    end

    def define_package_provider(_file)
      add(:package_provider) { package_provider || chosen_by_puppet(:package, allow_virtual: 'true') }
    end

    def define_service_provider(_file)
      add(:service_provider) { service_provider || chosen_by_puppet(:service) }
    end

    def define_puppet_settings(file)
      # Other modules' facts may count on this helper.
      require File.expand_path('../util/puppet_settings', file)
      %w[vardir environmentpath server].each { |name| add("puppet_#{name}") { @settings[name] || Puppet[name.to_sym] } }
    end

    def chosen_by_puppet(type, **parameters)
      Puppet::Type.type(type).new(name: 'dummy', **parameters)[:provider].to_s
    end

    def package_provider
      case family
      when :debian
        'apt' if programs?('/usr/bin', %w[apt-get apt-cache apt-mark debconf-set-selections]) && unrivalled?(:package, 'apt')
      when :redhat
        'dnf' if on_path?('dnf') && on_path?('rpm') && system('rpm', '--version', out: File::NULL) && unrivalled?(:package, 'dnf')
      end
    end

    def service_provider
      return unless family

      if File.exist?('/proc/1/comm') && File.read('/proc/1/comm').include?('systemd')
        'systemd' if on_path?('systemctl') && unrivalled?(:service, 'systemd')
      elsif family == :debian && programs?('/usr/sbin', %w[update-rc.d invoke-rc.d service])
        # No provider is the default here, so any other that suits the host could be chosen.
        'debian' if %w[/sbin/initctl /sbin/chkconfig /usr/bin/sv].none? { |path| File.exist?(path) } && added_code(:service).empty?
      end
    end

    # Nil unless Puppet 7 and 8 have the same defaults for this release.
    def family
      return unless @os_facts

      family, name, major = @os_facts.map { |fact| Facter.value(fact).to_s.downcase }
      case "#{family} #{name}"
      when 'debian debian' then :debian if major.to_i >= 10
      when 'debian ubuntu' then :debian if major.to_i >= 18
      when /\Aredhat (redhat|centos|rocky|almalinux|oraclelinux)\z/ then :redhat if %w[8 9].include?(major)
      end
    end

    def programs?(directory, names)
      names.all? { |name| File.file?("#{directory}/#{name}") && File.executable?("#{directory}/#{name}") }
    end

    def on_path?(name)
      ENV['PATH'].split(':').any? { |directory| programs?(directory, [name]) }
    end

    # Whether no module's provider wants to be a default, or touches Puppet's own.
    def unrivalled?(type, provider)
      added_code(type).none? { |file| file.end_with?("/#{provider}.rb", "/#{type}.rb") || code_in(file).match?(/default(for|\?|provider)|[:'"]#{provider}\b/) }
    end

    # The files that modules and gems add to one of Puppet's types.
    def added_code(type)
      gems = defined?(Gem) ? Gem.path.flat_map { |path| Dir.glob("#{path}/gems/*/lib") } : []
      directories = ($LOAD_PATH.map(&:to_s) | gems).select { |path| File.directory?("#{path}/puppet") && !File.identical?(path, @library) }
      directories.flat_map { |path| Dir.glob("puppet/{type/#{type},provider/#{type}/*}.rb", base: path).map { |file| "#{path}/#{file}" } }
    end
  end
end
