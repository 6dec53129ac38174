# Compiles manifests, by the steps of `puppet apply`. bridge.rb loads this, and then applies what is Ruby's in the result.

# What a compile has touched: the files that it read, each as it was just before, and its secrets.
module Traces
  @files = {}
  @secrets = []

  class << self
    attr_reader :files, :secrets

    def note_file(path)
      path = File.expand_path(path.to_s)
      return if frozen? || @files.key?(path) || path.start_with?('/proc/', '/sys/', '/dev/')

      stat = File.stat(path)
      @files[path] = { dev: stat.dev, ino: stat.ino, size: stat.size, seconds: stat.ctime.to_i, nanoseconds: stat.ctime.nsec }
    rescue SystemCallError
      @files[path] = nil
    end

    def note_secret(value)
      case value
      when Hash then note_secret(value.values)
      when Array then value.each { |item| note_secret(item) }
      when String, Numeric then @secrets << text(value) unless frozen?
      end
    end

    def install
      Puppet::FileSystem.singleton_class.prepend(Module.new do
        %i[read read_preserve_line_endings binread].each do |name|
          define_method(name) { |path, *rest| Traces.note_file(path).then { super(path, *rest) } }
        end
      end)
      # A level of Hiera counts even while it has no file.
      Puppet::Pops::Lookup::ResolvedLocation.prepend(Module.new do
        define_method(:exist?) { super().tap { Traces.note_file(location) if location.is_a?(Pathname) } }
      end)
      Puppet::Pops::Types::PSensitiveType::Sensitive.prepend(Module.new do
        define_method(:initialize) { |value| Traces.note_secret(value).then { super(value) } }
      end)
    end
  end
end

module Compiling
  def on_settings(request)
    begin
      PuppetLibrary.check
    rescue LoadError => e
      return { lacking: text(e.message) }
    end
    Puppet::Util::Log.newdestination(Puppet::Test::LogCollector.new(@logs))
    Traces.install
    flags = ['--default_file_terminus=file_server', *request['settings'].map { |name, value| flag_for(name, value) }]
    Puppet.initialize_settings(['--no-manage_internal_file_permissions', *flags])
    # Puppet goes on without a file that it cannot parse, and so without its noop.
    fault = @logs.find { |log| log.level == :err }
    raise fault.message if fault

    @early_logs = @logs.shift(@logs.size)
    names = %w[config noop show_diff ignoreschedules summarize evaltrace tags skip_tags prerun_command postrun_command]
    { flags: flags, settings: names.to_h { |name| [name, Puppet[name]] }.merge(version: Puppet.version) }
  end

  def on_compile(request)
    Puppet::Util::Log.level = :info if Puppet::Util::Log.level == :notice
    result = Dir.chdir(request['directory']) { compile(request) }
    Puppet::Util::Log.level = :notice
    Traces.freeze
    files = Traces.files.map { |path, stat| { path: text(path), stat: stat } }
    result.merge(messages: messages(result[:failure]), files: files, secrets: Traces.secrets.uniq,
                 modulepath: @environment&.modulepath || [])
  end

  # Functions see the facts that the manifests saw.
  def facts
    @node.facts&.values || {}
  end

  private

  def flag_for(name, value)
    setting = Puppet.settings.setting(name) || raise("Puppet has no setting '#{name}'")
    return "--#{name}=#{value}" unless setting.is_a?(Puppet::Settings::BooleanSetting)

    setting.munge(value) ? "--#{name}" : "--no-#{name}"
  end

  def compile(request)
    manifest = request['path']
    raise 'there is no such file' if manifest && !File.exist?(manifest)
    raise 'the directory holds no manifests' if manifest && File.directory?(manifest) && Dir.glob('**/*.pp', base: manifest).empty?

    Puppet[:code] = request['code'] unless manifest
    enter_environment
    @node = find_node(request['facts'])
    @environment = @node.environment = @node.environment.override_with(manifest: manifest || Puppet::Node::Environment::NO_MANIFEST)
    Puppet.push_context(current_environment: @environment, loaders: Puppet::Pops::Loaders.new(@environment, false, false))
    @node.add_server_facts({})
    # That is how `storeconfigs` publishes a node's exports.
    Puppet::Resource::Catalog.indirection.cache_class = Puppet[:catalog_cache_terminus] if Puppet[:catalog_cache_terminus]
    catalog = Puppet::Resource::Catalog.indirection.find(@node.name, use_node: @node, ignore_cache: true, ignore_cache_save: !request['stores'])
    Puppet.push_context(rich_data: true)
    { compiled: { text: serialize(catalog, request['file']), node: @node.name, environment: @environment.name } }
  rescue *ERRORS, SystemStackError => e
    return { failure: { message: text(e.message) } } unless e.is_a?(Puppet::ParseErrorWithIssue)

    { failure: { message: text(e.basic_message), file: text(e.file || request['file']), line: e.line } }
  end

  def enter_environment
    require 'puppet/application_support'
    Puppet::ApplicationSupport.push_application_context(Puppet.run_mode)
    Puppet.lookup(:current_environment).each_plugin_directory { |directory| $LOAD_PATH << directory }
    Puppet::ApplicationSupport.configure_indirector_routes('apply')
  end

  def find_node(given)
    name = Puppet[:node_name_value]
    facts = given ? Puppet::Node::Facts.new(name, given) : Puppet::Node::Facts.indirection.find(name, ignore_cache: true)
    unless Puppet[:node_name_fact].empty?
      name = facts.values[Puppet[:node_name_fact]] || raise("there is no fact '#{Puppet[:node_name_fact]}', which node_name_fact names")
      facts.name = Puppet[:node_name_value] = name
    end
    Puppet::Node.indirection.find(name, facts: facts) || raise("Could not find node #{name}")
  end

  def serialize(catalog, file)
    catalog.resources.each do |resource|
      resource.file = file if resource.file.to_s.empty?
      resource.parameters.transform_values! { |value| as_text_or_bytes(value) }
    end
    JSON.generate(catalog.to_data_hash, max_nesting: false)
  end

  # Puppet writes a string as Binary by its label, and JSON needs that to go by its bytes.
  def as_text_or_bytes(value)
    case value
    when String then value.dup.force_encoding('UTF-8').then { |string| string.valid_encoding? ? string : string.b }
    when Array then value.map { |item| as_text_or_bytes(item) }
    when Hash then value.transform_values { |member| as_text_or_bytes(member) }
    when Puppet::Pops::Types::PSensitiveType::Sensitive then value.class.new(as_text_or_bytes(value.unwrap))
    else value
    end
  end

  def messages(failure)
    logs = @early_logs + @logs.shift(@logs.size)
    # The compiler logs what it raises.
    logs = logs.reject { |log| log.level == :err && text(log.message).include?(failure[:message]) } if failure
    logs.map do |log|
      is_routine = log.source == 'Puppet' && log.message.start_with?('Compiled catalog for ')
      message = log.source == 'Puppet' ? log.message : "#{log.source}: #{log.message}"
      { level: is_routine ? :info : log.level, message: text(message), file: log.file && text(log.file), line: log.line }
    end
  end
end

Bridge.prepend(Compiling)
