# Puppet loads a type with all its providers, of which it has 40 for packages. A compile needs none of them, so Puppet's
# own wait until one is asked for. A module's do not wait, since they may add to the type.
require_relative 'stdlib-facts'

module LateProviders
  @waiting = {} # By type: the environment that it was loaded in.

  class << self
    attr_reader :waiting

    # `library` is the directory that holds puppet.rb.
    def install(library)
      @directory = "#{library}/puppet/"
      Puppet::Util::Autoload.prepend(OfLoaders)
      Puppet::Type.singleton_class.prepend(OfTypes)
      Module.prepend(OfModules)
    end

    def own?(file)
      file.start_with?(@directory)
    end

    # Whether any were waiting.
    def load(type)
      environment = @waiting.delete(type) or return false
      has_some = type.provider_hash.any?
      type.providerloader.loadall(environment)
      restore_order(type.provider_hash, type.providerloader.files_to_load(environment)) if has_some
      true
    end

    # Under Puppet, stdlib's facts load these two types, whatever the catalog holds.
    def load_all
      %i[package service].each { |name| Puppet::Type.type(name) } if Puppet.settings.app_defaults_initialized?
      @waiting.keys.count { |type| load(type) }.positive?
    end

    private

    # Of equally good defaults Puppet takes the first, and it loads them in the order of their files, parents first.
    def restore_order(providers, files)
      order = files.flat_map { |file| providers[File.basename(file, '.rb').to_sym]&.ancestors&.reverse || [] }
      providers.replace(providers.sort_by.with_index { |(_, provider), index| [order.index(provider) || -1, index] }.to_h)
    end
  end

  module OfLoaders
    # Set if providers were left for later.
    attr_reader :left_in

    def loadall(environment)
      return super if @has_begun || !path.start_with?('puppet/provider/')

      @has_begun = true
      names = files_to_load(environment).map { |file| File.basename(file, '.rb') }
      own, others = names.partition { |name| LateProviders.own?(self.class.get_file(expand(name), environment)) }
      others.each { |name| load(name, environment) unless loaded?(name) }
      return if own.empty?

      object.providify
      @left_in = environment
    end
  end

  module OfTypes
    # They count as waiting only afterwards, since `newtype` itself asks whether there are any.
    def newtype(*)
      super.tap { |type| LateProviders.waiting[type] = type.providerloader.left_in }
    end

    def defaultprovider
      plain = StdlibFacts.plain_provider(name) if !@defaultprovider && LateProviders.waiting[self]
      self.defaultprovider = provider(plain) if plain
      super
    end

    # A single provider is loaded by its name anyway.
    %i[providers suitableprovider instances validprovider?].each do |name|
      define_method(name) { |*args| LateProviders.load(self).then { super(*args) } }
    end
  end

  # A module may count on a class that a provider defines or requires.
  module OfModules
    def const_missing(name)
      LateProviders.load_all ? const_get(name) : super
    end
  end
end
